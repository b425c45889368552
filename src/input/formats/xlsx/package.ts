import { posix } from "node:path";
import { unescape } from "node:querystring";
import { SaxesParser } from "saxes";
import { InputError } from "../../../common/input-error.js";
import { damaged } from "../../../common/packing/damaged.js";
import { byteSize } from "../../../common/wording.js";
import { Zip } from "../../unpack/zip.js";
import { type SourceFile } from "../../files/source-file.js";
import { checkUnpackedSize, LIMITS } from "../../limits.js";
import { decodeText } from "../../decode/decode.js";

/** No part of a workbook nests its elements nearly so deep. */
const DEEPEST = 200;

export type Attributes = Partial<Record<string, string>>;

/** Callbacks for a part's XML. Tag names come without their namespace prefix. */
export interface XmlVisitor {
  open?(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

/** A link from one part to another. */
export interface Relationship {
  readonly id: string;
  /** The last word of its address, such as `worksheet`, which all versions of the standard share. */
  readonly type: string;
  readonly part: string;
}

/** The zip file that a workbook is. Its parts are streamed, and never unpacked to disk. */
export class Package {
  readonly #zip: Zip;
  readonly #label: string;

  private constructor(zip: Zip, label: string) {
    this.#zip = zip;
    this.#label = label;
  }

  static async open(file: SourceFile): Promise<Package> {
    return new Package(await Zip.open(file), file.label);
  }

  has(part: string): boolean {
    return this.#zip.has(part);
  }

  /** The sum of all parts, unpacked. */
  get size(): number {
    return this.#zip.names.reduce((sum, name) => sum + this.#zip.sizeOf(name), 0);
  }

  /** Those of a part, or with "" those of the package itself. Only they say where a part lies. */
  async relationships(part: string): Promise<Relationship[]> {
    const { dir, base } = posix.parse(part);
    const found: Relationship[] = [];
    await this.read(posix.join(dir, "_rels", `${base}.rels`), {
      open: (tag, { Id: id = "", Type = "", Target = "" }) => {
        if (tag !== "Relationship") return;
        const written = posix.resolve("/", dir, Target.replaceAll("\\", "/")).slice(1);
        const target = this.has(written) ? written : unescape(written);
        found.push({ id, type: posix.basename(Type), part: target });
      },
    });
    return found;
  }

  /** Visits a whole part, if it exists. */
  async read(part: string, visitor: XmlVisitor): Promise<void> {
    const steps = this.visit(part, visitor, LIMITS.workbookPartBytes, () => undefined);
    while (!(await steps.next()).done);
  }

  /** Visits a part, and yields what the visitor has found after each chunk. */
  async *visit<Found>(
    part: string,
    visitor: XmlVisitor,
    limit: number,
    takeFound: () => Found,
  ): AsyncGenerator<Found> {
    if (!this.has(part)) return;
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    const parser = new SaxesParser();
    let [sinceTag, depth] = [0, 0];
    parser.on("opentag", ({ name, attributes }) => {
      if (++depth > DEEPEST) throw damaged();
      sinceTag = 0;
      visitor.open?.(local(name), attributes);
    });
    parser.on("text", (text) => visitor.text?.(text));
    parser.on("cdata", (text) => visitor.text?.(text));
    parser.on("closetag", ({ name }) => {
      depth--;
      visitor.close?.(local(name));
    });
    parser.on("error", (cause) => {
      // Some programs write control characters as they are, which XML forbids.
      if (cause.message.includes("disallowed character")) return;
      throw new Error(`its part ${part} is damaged at ${cause.message}`, { cause });
    });

    for await (const text of this.text(part, limit)) {
      sinceTag += text.length;
      if (sinceTag > LIMITS.lineCharacters) {
        throw new InputError(
          `${this.#label} has a cell over the limit of ${byteSize(LIMITS.lineCharacters)}`,
        );
      }
      parser.write(text);
      yield takeFound();
    }
    parser.close();
  }

  /** A part's XML in chunks. */
  async *text(part: string, limit: number): AsyncGenerator<string> {
    const size = this.#zip.sizeOf(part);
    if (size > limit) {
      throw new InputError(
        `${this.#label} has a part that unpacks to ${byteSize(size)}, over the limit of ${byteSize(limit)}. Save it as CSV`,
      );
    }
    checkUnpackedSize(size, this.#zip.packedSizeOf(part), this.#label);
    yield* decodeText(this.#zip.read(part), this.#label, { options: {}, warnings: new Set() });
  }

  close(): void {
    this.#zip.close();
  }
}
