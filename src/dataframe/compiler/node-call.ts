import { create } from "@bufbuild/protobuf";
import { CommonInlineUserDefinedFunctionSchema } from "../../connect/generated/spark/connect/expressions_pb.js";
import type * as proto from "../../connect/generated/spark/connect/expressions_pb.js";
import type { NodeCall } from "../plan/expression.js";
import { compileType } from "./data-type.js";

/** Spark's numbers for a Python function of one row's values, and for one of a whole partition. */
const [OF_VALUES, OF_PARTITION] = [100, 207];

/** It goes as a Python function, whose version tells `NodeStrategy.java` to run it in Node. */
export function compileNodeCall(
  { code, schema }: NodeCall,
  args: proto.Expression[],
): proto.CommonInlineUserDefinedFunction {
  const value = {
    outputType: compileType(code.returns),
    evalType: code.form === "scalar" ? OF_VALUES : OF_PARTITION,
    command: code.command(schema),
    pythonVer: "sparkwright-node",
  };
  return create(CommonInlineUserDefinedFunctionSchema, {
    functionName: code.name,
    deterministic: code.isDeterministic,
    arguments: args,
    function: { case: "pythonUdf", value },
  });
}
