// The built-in picture. It is a BMP, which has no compression, so damage shows where it lies.

const [WIDTH, HEIGHT] = [480, 300];
export const BMP_HEADER_BYTES = 54;

const blend = (from, to, share) => from.map((value, i) => value + (to[i] - value) * share);

function colour(x, y) {
  for (let ridge = 0; ridge < 4; ridge++) {
    const crest =
      38 +
      34 * ridge +
      20 * Math.sin(x / (70 - 9 * ridge) + 2 * ridge) +
      6 * Math.sin(x / 17 + ridge);
    if (y < crest) return blend([18, 44, 70], [150, 105, 150], ridge / 3.5);
  }
  if (Math.hypot(x - 335, y - 185) < 42) return [255, 240, 190];
  return blend([255, 170, 100], [60, 100, 185], Math.max(0, y - 110) / (HEIGHT - 110));
}

export function picture() {
  const bytes = new Uint8Array(BMP_HEADER_BYTES + 3 * WIDTH * HEIGHT);
  const [infoBytes, onePlaneOf24Bits] = [40, 0x180001];
  bytes.set(new TextEncoder().encode("BM"));
  const header = [bytes.length, 0, BMP_HEADER_BYTES, infoBytes, WIDTH, HEIGHT, onePlaneOf24Bits];
  for (const [i, value] of header.entries())
    new DataView(bytes.buffer).setUint32(2 + 4 * i, value, true);
  for (let i = 0; i < WIDTH * HEIGHT; i++) {
    bytes.set(colour(i % WIDTH, Math.floor(i / WIDTH)).reverse(), BMP_HEADER_BYTES + 3 * i);
  }
  return new File([bytes], "sunset.bmp", { type: "image/bmp" });
}
