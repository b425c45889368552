import { SparkError } from "../../connect/index.js";
import { F, T, type Column } from "../../dataframe/index.js";
import { InputError } from "../../input-error.js";

const MARK = "Sparkwright: ";

/** An expression that fails the query with a message about the input. */
export function refusal(message: Column): Column {
  return F.raise_error(F.concat(F.lit(MARK), message.cast(T.string)));
}

/** Turns the failure that a `refusal` causes into the `InputError` that it stands for. */
export async function withInputErrors<Result>(work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    const raised = error instanceof SparkError ? error.parameters.errorMessage : undefined;
    if (raised?.startsWith(MARK)) throw new InputError(raised.slice(MARK.length), { cause: error });
    throw error;
  }
}
