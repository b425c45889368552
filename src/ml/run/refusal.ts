import { InputError } from "../../common/input-error.js";
import { SparkError } from "../../connect/index.js";
import { F, T, type Column } from "../../dataframe/index.js";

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
    // Spark may wrap the failure, as it does when the expression is the argument of a UDF.
    for (let cause = error; cause instanceof SparkError; cause = cause.cause) {
      const { errorMessage = "" }: Partial<SparkError["parameters"]> = cause.parameters;
      if (errorMessage.startsWith(MARK)) {
        throw new InputError(errorMessage.slice(MARK.length), { cause: error });
      }
    }
    throw error;
  }
}
