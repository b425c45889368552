import type { Draft } from "../../common/publish/draft.js";
import { draftOf, type FilePlace } from "../../common/publish/file-place.js";
import { localFilePlace } from "../../common/publish/local-file.js";
import { maskSecrets } from "../../common/secrets.js";
import { isUri } from "../../input/paths.js";
import type { Model } from "../../ml/index.js";
import { MODEL_FILE, modelText } from "../../ml/model/model-file.js";
import { placeOnCluster } from "../../ml/model/on-cluster.js";
import type { JobRun } from "../job-run.js";

/** The file of `--save-model`, which is written to a draft until the job publishes it. */
export class ModelOutput {
  #draft: Promise<Draft> | undefined;

  private constructor(
    readonly name: string,
    private readonly place: FilePlace,
  ) {}

  /** Checks that a model can be saved there. A URI needs the server. */
  static async check(run: JobRun, name: string, overwrite = false): Promise<ModelOutput> {
    const place = isUri(name)
      ? await placeOnCluster(await run.spark(), name, overwrite)
      : await localFilePlace({ kind: MODEL_FILE, name, overwrite });
    await place.check();
    return new ModelOutput(maskSecrets(name), place);
  }

  get location(): string {
    return this.place.location;
  }

  /** Absent until the model is written. */
  get draft(): Promise<Draft> | undefined {
    return this.#draft;
  }

  async write(model: Model): Promise<void> {
    await (this.#draft = draftOf(this.place, modelText(model)));
  }
}
