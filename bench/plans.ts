// Times the client's share of a query: building a chain of 200 columns, and encoding it.
import { toBinary } from "@bufbuild/protobuf";
import { RelationSchema } from "../src/connect/generated/spark/connect/relations_pb.js";
import { compileRelation } from "../src/dataframe/compiler/relation.js";
import { createPlan } from "../src/dataframe/plan/plan.js";
import { DataFrame, type SparkSession } from "../src/index.js";

const STEPS = 200;
const RUNS = 25;

const [builds, encodings]: number[][] = [[], []];
for (let run = 0; run < RUNS; run++) {
  const start = performance.now();
  // Building a plan asks nothing of the session.
  let frame = new DataFrame(
    {} as SparkSession,
    createPlan({ kind: "range", start: 0n, end: 1n, step: 1n }),
  );
  for (let step = 0; step < STEPS; step++)
    frame = frame.withColumn(`c${step}`, (c) => c.id.plus(step).multiply(c.id).cast("double"));
  const built = performance.now();
  toBinary(RelationSchema, compileRelation(frame.plan));
  builds.push(built - start);
  encodings.push(performance.now() - built);
}
const least = (times: number[]): string => Math.min(...times).toFixed(1);
console.log(`${STEPS} columns: built in ${least(builds)} ms, encoded in ${least(encodings)} ms`);
