import { packageFiles } from "./package-files.js";

export interface KernelJar {
  readonly bytes: Buffer;
  /** The Java package of the classes that Spark calls. Each build has its own. */
  readonly udfPackage: string;
}

export async function kernelJar(): Promise<KernelJar> {
  const bytes = (await packageFiles())["kernel/sparkwright-kernel.jar"];
  // A jar spells out the paths of its entries.
  const folder = /sparkwright\/kernel_\w+\/udf/.exec(bytes.toString("latin1"));
  if (!folder) throw new Error("The kernel's jar is damaged. Install the package again");
  return { bytes, udfPackage: folder[0].replaceAll("/", ".") };
}
