import { InputError } from "../../common/input-error.js";
import { causeOf } from "../../common/wording.js";
import { SparkError } from "../../connect/index.js";
import type { DataFrame } from "../../dataframe/index.js";
import { detectFormat, formatByExtension } from "../files/detect-format.js";
import type { InputFormat } from "../options.js";
import { delimitedFrame } from "./delimited.js";
import { isColumnar } from "./fetch.js";
import { jsonFrame } from "./json.js";
import { readHead } from "./lines.js";
import { typedFrame, type RawFrame } from "./raw-frame.js";
import { COPY_IT, type RemoteSource } from "./source.js";

const CLIENT_ONLY: Partial<Record<InputFormat, string>> = {
  xlsx: "a workbook or a zip archive",
  arrow: "Arrow or Feather",
  libsvm: "libsvm",
  arff: "ARFF",
};

export async function openRemote(source: RemoteSource): Promise<RawFrame> {
  const { spark, input, within, label, context, action } = source;
  const typed = async (frame: DataFrame, format: InputFormat): Promise<RawFrame> =>
    typedFrame(frame, (await frame.schema(action)).fields, format);
  if (source.kind === "table") return typed(spark.table(input), "table");

  const reader = spark.read.options({ basePath: within });
  const named = context.options.format ?? formatByExtension(input);
  if (isColumnar(named)) {
    return typed(reader.format(named).load(input), named);
  }
  const { head, ofFirstFile } = await readHead(source);
  if (head.length === 0) throw new InputError(`${label} has no rows`);
  const format = detectFormat(head, input, label, context.options);
  if (format === "csv") return delimitedFrame(source, head);
  const clientOnly = CLIENT_ONLY[format];
  if (clientOnly) {
    throw new InputError(`Spark cannot read ${label}, which is ${clientOnly}: ${COPY_IT}`);
  }
  if (format === "json") return jsonFrame(source, ofFirstFile.toString());
  return typed(reader.format(format).load(input), format);
}

/** Turns the server's complaints about the input into one line. Other errors stay as they are. */
export function asInputError(error: unknown, { label, kind, context }: RemoteSource): unknown {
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
