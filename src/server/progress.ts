import { maskSecrets } from "../common/secrets.js";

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

/** The same controls, whose listeners are told no secret. */
export function masking<Controls extends ServerControls>(controls: Controls): Controls {
  const { onProgress, onNotice } = controls;
  return {
    ...controls,
    onNotice: onNotice && ((notice) => onNotice(maskSecrets(notice))),
    onProgress:
      onProgress && ((step) => onProgress({ ...step, message: maskSecrets(step.message) })),
  };
}
