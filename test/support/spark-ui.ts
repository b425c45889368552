export interface UiJob {
  jobId: number;
  description?: string;
  jobTags: string[];
  numActiveTasks: number;
  numCompletedTasks: number;
}

export interface UiCache {
  id: number;
  name: string;
  storageLevel: string;
  numCachedPartitions: number;
  memoryUsed: number;
  diskUsed: number;
}

export interface UiExecutor {
  id: string;
  isActive: boolean;
  activeTasks: number;
  rddBlocks: number;
  totalTasks: number;
}

/**
 * What a driver's REST API says about all of its sessions. It lags the driver a little, so ask
 * through `waitFor`.
 */
export class SparkUi {
  constructor(private readonly url = process.env.SPARKWRIGHT_TEST_UI) {}

  jobs(): Promise<UiJob[]> {
    return this.get("jobs");
  }

  runningJobs(): Promise<UiJob[]> {
    return this.get("jobs?status=running");
  }

  queries(): Promise<{ description: string }[]> {
    return this.get("sql?details=false&planDescription=false&length=100000");
  }

  caches(): Promise<UiCache[]> {
    return this.get("storage/rdd");
  }

  /** Includes those that have died. */
  async executors(): Promise<UiExecutor[]> {
    const all = await this.get<UiExecutor[]>("allexecutors");
    return all.filter(({ id }) => id !== "driver");
  }

  private async get<Answer>(path: string): Promise<Answer> {
    const [{ id }] = await this.fetchJson<{ id: string }[]>("applications");
    return this.fetchJson(`applications/${id}/${path}`);
  }

  private async fetchJson<Answer>(path: string): Promise<Answer> {
    // A test that blocks would not see the UI close an idle connection, and would use it again.
    const headers = { connection: "close" };
    const response = await fetch(`${this.url}/api/v1/${path}`, { headers });
    if (!response.ok) throw new Error(`Spark's UI answered ${response.status} for ${path}`);
    return (await response.json()) as Answer;
  }
}
