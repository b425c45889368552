// The assignments have a folder, or part, for each input file. Each part is published as a result
// of its own, so writing one again replaces its rows and never adds to them.
import { Draft, tidy } from "../../common/publish/draft.js";
import { MARK_FILE, markText, type Growth } from "../../common/publish/mark.js";
import { ASIDE_PREFIX } from "../../common/publish/place.js";
import type { ActionOptions } from "../../connect/index.js";
import type { DataFrame } from "../../dataframe/index.js";
import type { ClusterFiles } from "../../dataframe/io/cluster-files.js";
import { ClusterFolder } from "../../dataframe/io/cluster-folder.js";
import { writeRows } from "../output/write-rows.js";
import { CHECKPOINT_FOLDER, labelledFile, type LabelledFile, type Ledger } from "./ledger.js";
import { PART_COLUMN } from "./parts.js";

const PART_PREFIX = `${PART_COLUMN}=`;
/** In a part: what the checkpoint is to say of it, in case the run is killed before it does. */
const SOURCE_FILE = ".sparkwright-source";
/** The characters that Spark escapes in the name of a partition's folder. */
const ESCAPED = /["#%'*/:=?\\{[\]^]/g;

/** What the mark of the whole folder vouches for, as the folder grows. */
export const GROWTH: Growth = { reserved: [CHECKPOINT_FOLDER, ASIDE_PREFIX], parts: PART_PREFIX };

export class PartFolders {
  #hasMark = true;

  constructor(
    private readonly files: ClusterFiles,
    readonly root: string,
    readonly format: string,
    private readonly ledger: Ledger,
  ) {}

  /** Repairs what a killed run left, and notes the parts that it published but did not note. */
  async recover(): Promise<void> {
    const { files, root, ledger } = this;
    for (const name of await this.#names()) {
      if (!name.startsWith(`${ASIDE_PREFIX}-`)) continue;
      await tidy(this.#place(name.slice(ASIDE_PREFIX.length + 1)));
    }
    const names = await this.#names();
    this.#hasMark = names.includes(MARK_FILE);
    const noted = new Set([...ledger.parts.keys()].map(folderOf));
    for (const name of names.filter((one) => one.startsWith(PART_PREFIX) && !noted.has(one))) {
      const source = `${root}/${name}/${SOURCE_FILE}`;
      if (!(await files.exists(source))) continue;
      const [text] = await files.read([source]);
      await ledger.append({ files: [labelledFile.parse(JSON.parse(text.toString()))] });
    }
  }

  /** Makes these the rows of the file's part, in place of any that it had. */
  async publish(file: LabelledFile, rows: DataFrame, action: ActionOptions): Promise<void> {
    const place = this.#place(folderOf(file.part));
    const draft = await Draft.open(place);
    try {
      await writeRows(rows, this.format, draft.path, action);
      await this.files.write(`${draft.path}/${SOURCE_FILE}`, JSON.stringify(file));
      await this.ledger.checkIsWriter();
      if (!this.#hasMark) await this.#markOlderPart(place);
      await Draft.publish([draft]);
    } catch (error) {
      await draft.discard();
      throw error;
    }
  }

  /** Releases without marks wrote parts too. The checkpoint beside them shows that they are ours. */
  async #markOlderPart(place: ClusterFolder): Promise<void> {
    const present = await place.contents();
    if (present.length === 0 || present.some(({ name }) => name === MARK_FILE)) return;
    const ours = present.filter(({ name }) => /^\.?part-/.test(name));
    await this.files.write(`${place.path}/${MARK_FILE}`, markText(ours));
  }

  async #names(): Promise<string[]> {
    return (await this.files.list(this.root, { depth: 1 })).map(({ name }) => name);
  }

  #place(folder: string): ClusterFolder {
    const path = `${this.root}/${folder}`;
    return new ClusterFolder(this.files, path, { name: path, overwrite: true });
  }
}

function folderOf(part: string): string {
  const escape = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return PART_PREFIX + part.replace(ESCAPED, escape);
}
