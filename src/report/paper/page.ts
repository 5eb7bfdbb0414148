import { type Content, type Html, html } from '../html.js';

/** A page to print in black alone, which needs no other file and runs no script. */
export function paperPage(title: string, style: Html, body: Content): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>
* { box-sizing: border-box; margin: 0; min-width: 0; }
html { font: 8.5pt/1.25 "Segoe UI", "Helvetica Neue", Roboto, Arial, "Liberation Sans", sans-serif; color: #000;
  background: #fff; color-scheme: light; overflow-wrap: anywhere; }
@media screen { body { padding: min(10mm, 2vw); } }
${style}</style></head><body>
${body}</body></html>\n`.markup;
}
