import { promisify } from "node:util";
import { SaxesParser } from "saxes";
import yauzl from "yauzl";
import { InputError } from "../../../common/input-error.js";
import { byteSize } from "../../../common/wording.js";
import type { SourceFile } from "../../files/source-file.js";
import { LIMITS, MIB } from "../../limits.js";

/** Sheets pack to about a tenth. A large part that packs a lot better is a zip bomb. */
const PACKING_LIMIT = { ratio: 200, fromBytes: 16 * MIB };
const ENTRY_LIMIT = 50_000;

/** Callbacks for a part's XML. Tag names come without their namespace prefix. */
export interface XmlVisitor {
  open?(tag: string, attributes: Partial<Record<string, string>>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

/** The zip file that a workbook is. Its parts are streamed, and never unpacked to disk. */
export class Archive {
  readonly #zip: yauzl.ZipFile;
  readonly #entries: ReadonlyMap<string, yauzl.Entry>;
  readonly #label: string;

  private constructor(
    zip: yauzl.ZipFile,
    entries: ReadonlyMap<string, yauzl.Entry>,
    label: string,
  ) {
    this.#zip = zip;
    this.#entries = entries;
    this.#label = label;
  }

  static async open({ path, label }: SourceFile): Promise<Archive> {
    const zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, {
      autoClose: false,
    });
    const entries = new Map<string, yauzl.Entry>();
    try {
      await new Promise((resolve, reject) => {
        zip.on("entry", (entry: yauzl.Entry) => entries.set(entry.fileName.toLowerCase(), entry));
        zip.on("end", resolve).on("error", reject);
        if (zip.entryCount > ENTRY_LIMIT) reject(new Error("it has too many parts for a workbook"));
      });
    } catch (error) {
      zip.close();
      throw error;
    }
    return new Archive(zip, entries, label);
  }

  has(part: string): boolean {
    return this.#entries.has(part.toLowerCase());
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
    const entry = this.#entries.get(part.toLowerCase());
    if (!entry) return;
    this.#checkSize(entry, limit);

    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    const parser = new SaxesParser();
    let sinceTag = 0;
    parser.on("opentag", ({ name, attributes }) => {
      sinceTag = 0;
      visitor.open?.(local(name), attributes);
    });
    parser.on("text", (text) => visitor.text?.(text));
    parser.on("cdata", (text) => visitor.text?.(text));
    parser.on("closetag", ({ name }) => visitor.close?.(local(name)));

    const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) => {
      this.#zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened)));
    });
    const decoder = new TextDecoder();
    for await (const chunk of stream) {
      sinceTag += chunk.length;
      if (sinceTag > LIMITS.lineCharacters) {
        throw new InputError(
          `${this.#label} has a cell over the limit of ${byteSize(LIMITS.lineCharacters)}`,
        );
      }
      parser.write(decoder.decode(chunk, { stream: true }));
      yield takeFound();
    }
    parser.close();
  }

  close(): void {
    this.#zip.close();
  }

  /** The declared size can be trusted: yauzl fails as soon as a part unpacks to more. */
  #checkSize({ uncompressedSize: size, compressedSize }: yauzl.Entry, limit: number): void {
    const start = `${this.#label} has a part that unpacks to ${byteSize(size)}`;
    if (size > limit) {
      throw new InputError(`${start}, over the limit of ${byteSize(limit)}. Save it as CSV`);
    }
    if (size > PACKING_LIMIT.fromBytes && size > PACKING_LIMIT.ratio * compressedSize) {
      throw new InputError(
        `${start}, over the limit of ${PACKING_LIMIT.ratio} times its packed size`,
      );
    }
  }
}
