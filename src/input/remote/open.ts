import { InputError } from "../../common/input-error.js";
import { causeOf } from "../../common/wording.js";
import { SparkError } from "../../connect/index.js";
import { F, T, type DataFrame } from "../../dataframe/index.js";
import { detectFormat, formatByExtension } from "../files/detect-format.js";
import { SAMPLE_ROWS } from "../grid/layout.js";
import type { InputFormat } from "../options.js";
import { delimitedFrame } from "./delimited.js";
import { typedFrame, type RawFrame } from "./raw-frame.js";
import type { ClusterSource } from "./source.js";

/** Of each line in the sample. A longer line is JSON or binary, which its start shows. */
const SAMPLED_LINE_BYTES = 1 << 19;

const CLIENT_ONLY: Partial<Record<InputFormat, string>> = {
  xlsx: "a workbook or a zip archive",
  arrow: "Arrow or Feather",
  libsvm: "libsvm",
  arff: "ARFF",
};

export async function openOnCluster(source: ClusterSource): Promise<RawFrame> {
  const { spark, input, label, context, action } = source;
  const typed = async (frame: DataFrame, format: InputFormat): Promise<RawFrame> =>
    typedFrame(frame, (await frame.schema(action)).fields, format);
  if (source.kind === "table") return typed(spark.table(input), "table");

  const named = context.options.format ?? formatByExtension(input);
  if (named === "parquet" || named === "orc") {
    return typed(spark.read.format(named).load(input), named);
  }
  const head = await readHead(source);
  if (head.length === 0) throw new InputError(`${label} has no rows`);
  const format = detectFormat(head, input, label, context.options);
  if (format === "csv") return delimitedFrame(source, head);
  const clientOnly = CLIENT_ONLY[format];
  if (clientOnly) {
    throw new InputError(
      `Spark cannot read ${label}, which is ${clientOnly}: copy it to this machine`,
    );
  }
  const options = format === "json" ? { multiLine: !isJsonLines(head), mode: "FAILFAST" } : {};
  return typed(spark.read.format(format).load(input, options), format);
}

/** The first lines as bytes, since their encoding is not known yet. */
async function readHead({ spark, input, action }: ClusterSource): Promise<Buffer> {
  const lines = await spark.read
    .text(input)
    .select(F.substring(F.col("value").cast(T.binary), 1, SAMPLED_LINE_BYTES).alias("bytes"))
    .limit(SAMPLE_ROWS)
    .collect(action);
  return Buffer.concat(lines.flatMap(({ bytes }) => [bytes as Uint8Array, Buffer.from("\n")]));
}

function isJsonLines(head: Buffer): boolean {
  const [first] = head.toString().trimStart().split("\n", 1);
  return /^\{.*\}\s*$/.test(first);
}

/** Turns the server's complaints about the input into one line. Other errors stay as they are. */
export function explain(error: unknown, { label, kind, context }: ClusterSource): unknown {
  if (!(error instanceof SparkError)) return error;
  const problem = `${error.errorClass ?? ""} ${error.message}`;
  const blame = (message: string): InputError => new InputError(message, { cause: error });
  if (
    /TABLE_OR_VIEW_NOT_FOUND|SCHEMA_NOT_FOUND|REQUIRES_SINGLE_PART|PARSE_SYNTAX|INVALID_IDENTIFIER/.test(
      problem,
    ) &&
    kind === "table"
  ) {
    return blame(
      `There is no ${context.options.format ? "table" : "file, folder or table"} ${label}`,
    );
  }
  if (problem.includes("PATH_NOT_FOUND")) {
    return blame(`The cluster has no file or folder ${label}`);
  }
  if (problem.includes("UNABLE_TO_INFER_SCHEMA")) return blame(`${label} has no rows`);
  if (
    /FAILED_READ_FILE|CANNOT_READ_FILE|MALFORMED_RECORD|INVALID_JSON|FileSystem|Permission denied/.test(
      problem,
    )
  ) {
    return blame(`The cluster cannot read ${label}: ${causeOf(error)}`);
  }
  return error;
}
