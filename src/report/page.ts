import { markup, type Content } from "../display/markup.js";
import { STYLES } from "./styles.js";

/** A second guard behind escaping: the page may run nothing and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** One HTML page, which needs no scripts and no network. */
export function page(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${POLICY}">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="data:,">
  <title>${title}</title>
  ${STYLES}
</head>
<body><main>
  ${body}
  <footer>Made by Sparkwright.</footer>
</main></body>
</html>
`.source;
}
