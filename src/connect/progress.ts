import type { ExecutePlanResponse_ExecutionProgress } from "./generated/spark/connect/base_pb.js";

/** How far one stage of a running query has come. */
export interface StageProgress {
  id: number;
  totalTasks: number;
  completedTasks: number;
  bytesRead: number;
  done: boolean;
}

/** How far a running query has come. The totals grow as Spark plans further stages. */
export interface Progress {
  totalTasks: number;
  completedTasks: number;
  runningTasks: number;
  bytesRead: number;
  stages: StageProgress[];
}

export function toProgress(report: ExecutePlanResponse_ExecutionProgress): Progress {
  const stages = report.stages.map((stage) => ({
    id: Number(stage.stageId),
    totalTasks: Number(stage.numTasks),
    completedTasks: Number(stage.numCompletedTasks),
    bytesRead: Number(stage.inputBytesRead),
    done: stage.done,
  }));
  const total = (key: "totalTasks" | "completedTasks" | "bytesRead"): number =>
    stages.reduce((sum, stage) => sum + stage[key], 0);
  return {
    totalTasks: total("totalTasks"),
    completedTasks: total("completedTasks"),
    runningTasks: Number(report.numInflightTasks),
    bytesRead: total("bytesRead"),
    stages,
  };
}
