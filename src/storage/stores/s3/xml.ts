// S3's replies are flat enough to read by tag name, which spares browsers and Node an XML parser.

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The raw content of each element of that name. */
export function elements(xml: string, tag: string): string[] {
  return xml
    .split(`</${tag}>`)
    .slice(0, -1)
    .flatMap((before) => {
      const start = before.lastIndexOf(`<${tag}>`);
      return start < 0 ? [] : [before.slice(start + tag.length + 2)];
    });
}

/** The text of the first element of that name. */
export function textOf(xml: string, tag: string): string | undefined {
  return elements(xml, tag)[0]?.replace(
    /&(#x[0-9a-f]{1,5}|#\d{1,6}|[a-z]{2,4});/gi,
    (whole, name: string) =>
      name.startsWith("#")
        ? String.fromCodePoint(Number(name.replace("#", "0")))
        : (ENTITIES[name] ?? whole),
  );
}

export function escapeXml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
