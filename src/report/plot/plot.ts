import { publishFile } from "../../common/publish/local-file.js";
import type { Chart } from "../../display/charts/frame.js";
import { JUPYTER_DISPLAY, type MediaBundle } from "../../display/jupyter.js";
import { markup } from "../../display/markup.js";

/** A chart. It shows itself in a notebook, and can be saved. */
export class Plot {
  /** A whole SVG document. */
  readonly svg: string;

  /** @internal Plots come from `plotClusters` and `plotSweep`. */
  constructor({ svg, width, height }: Chart) {
    // A white sheet keeps the text readable under a dark theme.
    this.svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"
      viewBox="0 0 ${width} ${height}" color="#1b2230"><rect width="100%" height="100%" fill="#fff"/>${svg}</svg>\n`.source;
  }

  /**
   * Writes the SVG. The file appears whole or not at all, and replaces only another plot.
   * @example
   * await (await plotClusters(sales, { model })).save("segments.svg");
   */
  async save(path: string): Promise<void> {
    await publishFile(
      { noun: "plot", mark: /^<svg xmlns="[^"]*" width="[^"]*" height="[^"]*"\s+viewBox/ },
      path,
      this.svg,
    );
  }

  [JUPYTER_DISPLAY](): MediaBundle {
    return { "image/svg+xml": this.svg, "text/plain": "Plot" };
  }
}
