/** One step of a slow piece of work, such as fetching Spark or waiting for it to start. */
export interface ServerProgress {
  readonly message: string;
  /** The share of this step that is done, from 0 to 1, where that is known. */
  readonly fraction?: number;
}

/** How a caller follows and cancels the fetching or starting of Spark. */
export interface ServerControls {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: ServerProgress) => void;
  /** Receives what the user should know, such as a setting that had no effect. */
  readonly onNotice?: (notice: string) => void;
}
