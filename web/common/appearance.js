// Styles and fonts, made once and shared by every element.

import greek from "@fontsource/stix-two-text/files/stix-two-text-greek-400-italic.woff2";
import italic from "@fontsource/stix-two-text/files/stix-two-text-latin-400-italic.woff2";
import sans from "@fontsource-variable/source-sans-3/files/source-sans-3-latin-wght-normal.woff2";
import contrast from "../styles/contrast.css";
import layout from "../styles/layout.css";
import panel from "../styles/panel.css";
import paper from "../styles/paper.css";
import screens from "../styles/screens.css";
import stage from "../styles/stage.css";
import theme from "../styles/theme.css";
import widgets from "../styles/widgets.css";
import worksheet from "../styles/worksheet.css";

export const sheet = new CSSStyleSheet();
sheet.replaceSync(`${[theme, layout, stage, panel, widgets, worksheet].join("\n")}
  @media screen { ${screens} }
  @media print { ${paper} }
  @media (forced-colors: active) { ${contrast} }`);

/** The font's own box is half as high again as its letters, and labels could not stand close. */
const SNUG = { ascentOverride: "84%", descentOverride: "21.6%" };

/** @type {[string, Uint8Array<ArrayBuffer>, FontFaceDescriptors][]} */
export const FONTS = [
  ["pykin sans", sans, { weight: "200 900", ...SNUG }],
  ["pykin symbols", italic, { style: "italic" }],
  ["pykin symbols", greek, { style: "italic", unicodeRange: "U+370-3FF" }],
];

// A shadow root cannot declare a font, so these go to the document, under names of pykin's own.
for (const [family, bytes, traits] of FONTS)
  document.fonts.add(new FontFace(family, bytes, traits));

export const prefersDark = matchMedia("(prefers-color-scheme: dark)");
