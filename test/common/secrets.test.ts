import { inspect } from "node:util";
import fc from "fast-check";
import { InputError } from "../../src/common/input-error.js";
import { maskError, maskSecrets, rememberSecrets } from "../../src/common/secrets.js";
import { quote } from "../../src/common/wording.js";
import { seeded } from "../support/seeded.js";

test.each([
  ["s3a://key:se/c+ret@bucket/a@b", "s3a://[hidden]@bucket/a@b"],
  ["ftp://me:p@ss@host/a", "ftp://[hidden]@host/a"],
  ["https://ghp_abc@host/a", "https://[hidden]@host/a"],
  ['no "abfss://box@store/a.csv?sv=1&sig=se/cret".', 'no "abfss://box@store/a.csv?[hidden]".'],
  ["jdbc:postgresql://db:5432/a?user=me&password=x1y2", "jdbc:postgresql://db:5432/a?[hidden]"],
  [
    "jdbc:sqlserver://db:1;user=a@b;PWD={x; y};a=1",
    "jdbc:sqlserver://db:1;user=a@b;PWD={[hidden]};a=1",
  ],
  ["jdbc:oracle:thin:scott/tiger@db:1521/a", "jdbc:oracle:thin:[hidden]@db:1521/a"],
  ["sc://host/;token=abcd;user_id=me", "sc://host/;token=[hidden];user_id=me"],
  ["--conf spark.hadoop.fs.s3a.secret.key=abcd", "--conf spark.hadoop.fs.s3a.secret.key=[hidden]"],
  ["fs.azure.account.key.a.dfs.net=ab==", "fs.azure.account.key.a.dfs.net=[hidden]"],
  ["extraJavaOptions=-Ddb.password=abcd -Xss4m", "extraJavaOptions=-Ddb.password=[hidden] -Xss4m"],
  ['{"sfPassword":"a b","x":"y"}', '{"sfPassword":"[hidden]","x":"y"}'],
  ["OPTIONS (user 'me', password 'a b')", "OPTIONS (user 'me', password '[hidden]')"],
  ["Map(apiKey -> abcd, a -> b)", "Map(apiKey -> [hidden], a -> b)"],
  ["Rejected Bearer abcdef0123456789", "Rejected Bearer [hidden]"],
])("%s is shown as %s", (text, shown) => {
  expect(maskSecrets(text)).toBe(shown);
  expect(maskSecrets(shown)).toBe(shown);
});

test.each([
  "hdfs://host:8020/mail/a@b.csv",
  "hdfs:///sales/day=0?/hour=1",
  "why?a=b.csv",
  "sc://[::1]:15002/;user_id=a@b;allow_insecure_token=true",
  "Its form is sc://host:port/;key=value;key=value",
  "--column-weights token=2,token_count=1.25",
  "fs.s3a.aws.credentials.provider=org.apache.Anonymous",
  'The columns are "password", "token" and "secret"',
  "Basic authentication failed",
])("%s holds no secret", (text) => {
  expect(maskSecrets(text)).toBe(text);
});

test("a secret that we were handed is masked by itself, in any spelling", () => {
  const secrets = fc.stringMatching(/^[ -~]{6,30}$/).map((text) => `Z${text}9`);
  fc.assert(
    fc.property(secrets, (secret) => {
      rememberSecrets({ conf: { "spark.db.password": secret } });
      expect(maskSecrets(`Login as ${secret} failed`)).toBe("Login as [hidden] failed");
      expect(maskSecrets(JSON.stringify(secret))).toBe('"[hidden]"');
    }),
    seeded(200),
  );
  rememberSecrets("s3a://key:ab%2Fcdef@bucket");
  expect(maskSecrets("Bad key ab/cdef")).toBe("Bad key [hidden]");
});

test("a short password does not garble the words that contain it", () => {
  rememberSecrets({ password: "postgres" });
  expect(maskSecrets("postgresql refused postgres")).toBe("postgresql refused [hidden]");
});

test("shortening leaves no half of a secret", () => {
  expect(quote(`s3a://key:${"x".repeat(80)}@bucket`)).toBe('"s3a://[hidden]@bucket"');
});

test("an error loses its secrets from its stack, its fields and its causes", () => {
  const url = "ftp://me:planted1@host/a";
  const cause = Object.assign(new Error(`No ${url}`, { cause: [url] }), { path: url });
  expect(inspect(new InputError(`Cannot read ${url}`, { cause }))).not.toContain("planted1");
  const foreign = new TypeError(url);
  expect(maskError(foreign)).toBe(foreign);
  expect(inspect(foreign)).not.toContain("planted1");
});
