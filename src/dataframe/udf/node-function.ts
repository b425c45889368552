import { InputError } from "../../common/input-error.js";
import { executorScript } from "../../common/package-files.js";
import { checkCount } from "../checks.js";
import { fieldsToDdl, type DataType, type StructType } from "../types/index.js";
import { toArrowFields } from "../values/arrow/types.js";
import { show } from "../values/value-error.js";
import { moduleCode, uploadOf, type Code, type Upload } from "./code.js";
import { moduleExportOf } from "./modules.js";
import type { Call, Form } from "./task.js";
import { valuesUpload } from "./values.js";

const DEFAULT_CONCURRENCY = 16;

export interface FunctionOptions<Values = undefined> {
  /** Plain data, such as a lookup table, and models. It is sent once, and given as the last argument. */
  values?: Values;
  /** For plans, errors and the default name of a column. By default, the function's own. */
  name?: string;
}

export interface UdfOptions<Values = undefined> extends FunctionOptions<Values> {
  /** The most calls of an async function that run at once in a task. By default 16. */
  concurrency?: number;
  /** Set it to `false` if equal arguments may give different results. */
  deterministic?: boolean;
}

/** A user's function, with all that executors need to run it. It belongs to no session. */
export class NodeFunction {
  readonly name: string;
  readonly isDeterministic: boolean;
  readonly #fn: object;
  readonly #values?: ReturnType<typeof valuesUpload>;
  readonly #concurrency: number;
  #code?: Code;
  #scorer?: Upload;

  constructor(
    readonly form: Form,
    fn: unknown,
    readonly returns: DataType,
    { values, name, concurrency = DEFAULT_CONCURRENCY, deterministic = true }: UdfOptions<unknown>,
  ) {
    if (typeof fn !== "function") throw new InputError(`Expected a function, got ${show(fn)}`);
    this.name = name ?? moduleExportOf(fn)?.exportName ?? (fn.name || "udf");
    // This refuses a type that cannot be sent.
    toArrowFields({ fields: [{ name: `The result of ${this.name}`, type: returns }] });
    this.isDeterministic = deterministic;
    this.#fn = fn;
    this.#values = values === undefined ? undefined : valuesUpload(values);
    this.#concurrency = checkCount("concurrency", concurrency, 1);
  }

  /** What tells the models among its values from others. A scorer has only its file for that. */
  fingerprints(): string[] {
    return (this.#values?.models ?? []).map((model) =>
      "fingerprint" in model
        ? String(model.fingerprint)
        : uploadOf("scorer", Buffer.from(JSON.stringify(model))).name,
    );
  }

  /** Checks or bundles the code, the first time, and gives the files that executors need. */
  async build(): Promise<{ code: Code; uploads: Upload[] }> {
    const source = moduleExportOf(this.#fn);
    const built =
      this.#code ??
      (source
        ? await moduleCode(source)
        : (await import("./inline-code.js")).inlineCode(this.#fn, this.name));
    const code = (this.#code ??= built);
    if (this.#values?.models.length) {
      this.#scorer ??= uploadOf("code", await executorScript("scorer"), ".mjs");
    }
    return { code, uploads: [code, this.#values ?? [], this.#scorer ?? []].flat() };
  }

  /** The three lines that `Call.java` reads. */
  command(input: StructType): Uint8Array {
    if (!this.#code) throw new Error("A function must be built before its plan is compiled");
    const call: Call = {
      form: this.form,
      name: this.name,
      file: this.#code.name,
      exportName: moduleExportOf(this.#fn)?.exportName ?? "default",
      valuesFile: this.#values?.name,
      scorerFile: this.#scorer?.name,
      input,
      returns: this.returns,
      concurrency: this.#concurrency,
    };
    const json = JSON.stringify(call, (key, value: unknown) =>
      key === "byName" || key === "metadata" ? undefined : value,
    );
    const parameters = this.form === "scalar" ? `struct<${fieldsToDdl(input, ":")}>` : "";
    const files = [call.file, call.valuesFile ?? [], call.scorerFile ?? []].flat().join(" ");
    return Buffer.from([files, json, parameters].join("\n"));
  }
}
