import { InputError } from "../../../common/input-error.js";
import { byteSize } from "../../../common/wording.js";
import { LIMITS } from "../../limits.js";

/** The text of one JSON value. */
export interface JsonPiece {
  readonly text: string;
  readonly line: number;
  /** It is an item of the top-level list, and so a row even if it is the only one. */
  readonly isItem: boolean;
}

type Place = "between" | "comment" | "word" | "nested" | "string" | "escape";

/**
 * Cuts a stream of JSON into its rows without parsing them, so that `JSON.parse` can. The rows are
 * the top-level values, as in JSON Lines, or the items of a top-level list of objects or lists.
 */
export class JsonSplitter {
  readonly #label: string;
  #place: Place = "between";
  #depth = 0;
  #line = 1;
  #previous = "";
  /** Whether a list that opens at the top holds rows or is one. Its first item tells. */
  #outerList: "none" | "undecided" | "open" = "none";
  #piece = { text: "", line: 1 };

  constructor(label: string) {
    this.#label = label;
  }

  split(chunk: string): JsonPiece[] {
    const pieces: JsonPiece[] = [];
    let start = 0;
    const finishPiece = (end: number): void => {
      const { text, line } = this.#piece;
      pieces.push({
        text: text + chunk.slice(start, end),
        line,
        isItem: this.#outerList === "open",
      });
      this.#place = "between";
    };
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at];
      if (character === "\r" || (character === "\n" && this.#previous !== "\r")) this.#line++;
      this.#previous = character;
      if (this.#place === "word" && /[\s,\]]/.test(character)) finishPiece(at);

      if (this.#place === "between") {
        start = at;
        this.#between(character);
      } else if (this.#closes(character)) {
        finishPiece(at + 1);
      }
    }
    if (this.#place !== "between" && this.#place !== "comment") this.#carry(chunk.slice(start));
    return pieces;
  }

  end(): JsonPiece[] {
    const pieces = this.split("\n");
    if (this.#place === "between" && this.#outerList === "none") return pieces;
    throw new InputError(
      `${this.#label} ends inside the JSON that begins on line ${this.#piece.line}`,
    );
  }

  #between(character: string): void {
    if (/[\s,]/.test(character)) return;
    if (character === "/" || character === "`") {
      this.#place = "comment";
    } else if (character === "]" && this.#outerList !== "none") {
      this.#outerList = "none";
    } else if (character === "[" && this.#outerList === "none") {
      this.#outerList = "undecided";
    } else {
      const opens = character === "{" || character === "[";
      const listIsRow = this.#outerList === "undecided" && !opens;
      if (this.#outerList === "undecided") this.#outerList = listIsRow ? "none" : "open";
      this.#piece = { text: listIsRow ? "[" : "", line: this.#line };
      this.#depth = Number(opens || listIsRow);
      this.#place = character === '"' ? "string" : this.#depth > 0 ? "nested" : "word";
    }
  }

  /** Follows a character inside a value or a comment, and says whether it ends the value. */
  #closes(character: string): boolean {
    switch (this.#place) {
      case "string":
        if (character === "\\") this.#place = "escape";
        if (character !== '"') return false;
        this.#place = "nested";
        return this.#depth === 0;
      case "nested":
        if (character === '"') this.#place = "string";
        else if (character === "{" || character === "[") this.#descend();
        else if (character === "}" || character === "]") return --this.#depth === 0;
        return false;
      case "escape":
        this.#place = "string";
        return false;
      case "comment":
        if (character === "\n" || character === "\r") this.#place = "between";
        return false;
      default:
        return false;
    }
  }

  #descend(): void {
    if (++this.#depth <= LIMITS.jsonDepth) return;
    throw new InputError(
      `The JSON value on line ${this.#piece.line} of ${this.#label} is nested deeper than the limit of ${LIMITS.jsonDepth}`,
    );
  }

  #carry(text: string): void {
    this.#piece.text += text;
    if (this.#piece.text.length <= LIMITS.jsonValueCharacters) return;
    throw new InputError(
      `The JSON value on line ${this.#piece.line} of ${this.#label} is over the limit of ` +
        `${byteSize(LIMITS.jsonValueCharacters)}. Save the rows as a plain list or as JSON Lines`,
    );
  }
}
