// Publishes "new" to a folder, and kills itself just before its Nth call that changes the disk.
import fs from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import { Draft } from "../../src/common/publish/draft.js";
import { LocalFolder } from "../../src/common/publish/local-folder.js";

const [folder, step, links] = process.argv.slice(2);
const draft = await Draft.open(new LocalFolder(folder, ["a", "b", "c"], true));
for (const name of ["b", "c"]) await fs.writeFile(`${draft.path}/${name}`, "new");

let calls = 0;
for (const name of ["rename", "link", "symlink", "rm", "writeFile"]) {
  const real = fs[name];
  fs[name] = async (...args) => {
    if (++calls === Number(step)) process.kill(process.pid, "SIGKILL");
    if (links === "false" && name.endsWith("link")) throw new Error("EPERM");
    return real(...args);
  };
}
syncBuiltinESMExports();
await Draft.publish([draft]);
