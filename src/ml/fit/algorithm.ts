import type { DataFrame } from "../../dataframe/index.js";
import type { Comparison } from "../features/scaling.js";
import type { Model } from "../model/model.js";
import { Run, type FitOptions } from "../run/run.js";
import type { DrawRequest } from "./draw-rows.js";
import { prepareRows, type PreparedRows, type PrepareSettings } from "./prepare.js";

/** The part of a fit that differs by method. */
export interface Algorithm<Settings extends PrepareSettings = PrepareSettings, Result = Model> {
  /** How two rows are compared. */
  comparison(settings: Settings): Comparison;

  /** A whole fit, for input that is not to be packed as rows of doubles. Any other gives nothing. */
  fitUnpacked?(frame: DataFrame, settings: Settings, run: Run): Promise<Result | undefined>;

  /** Refuses settings that do not suit rows of this width, before any row is packed. */
  checkWidth?(settings: Settings, width: number): void;

  /** The sample that `fit` will want, so that one pass can draw it for the scaling too. */
  draw?(settings: Settings): DrawRequest | undefined;

  /** A limit on the iterations over all rows, where the method stops early by design. */
  mostIterations?(settings: Settings): number;

  /** In a refit, the model whose preparation the rows get. */
  readonly previous?: Model;

  /** The method's own steps, on rows that are cached, checked and scaled. */
  fit(rows: PreparedRows, settings: Settings, run: Run): Promise<Result>;
}

/**
 * Every fit and sweep goes through here. It prepares the rows, runs the method's own steps, and
 * releases what they cached. The settings have been checked by the method's schema.
 */
export function runAlgorithm<Settings extends PrepareSettings, Result>(
  algorithm: Algorithm<Settings, Result>,
  frame: DataFrame,
  settings: Settings,
  options: FitOptions = {},
): Promise<Result> {
  return Run.on(frame, options, async (run) => {
    const unpacked = await algorithm.fitUnpacked?.(frame, settings, run);
    if (unpacked) return unpacked;
    const comparison = algorithm.comparison(settings);
    const rows = await prepareRows(frame, settings, comparison, run, {
      draw: algorithm.draw?.(settings),
      previous: algorithm.previous,
      checkWidth: (width, engine) => algorithm.checkWidth?.({ ...settings, engine }, width),
    });
    return algorithm.fit(rows, settings, run);
  });
}
