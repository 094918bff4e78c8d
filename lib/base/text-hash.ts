/** A whole number of 53 bits, for finding a text again. It is quick, and keeps no secret. Stores hold these. */
export function hashOf(text: string): number {
  let high = 0x811c9dc5;
  let low = text.length;
  for (let at = 0; at < text.length; at += 1) {
    const code = text.charCodeAt(at);
    high = Math.imul(high ^ code, 0x9e3779b1);
    high ^= high >>> 15;
    low = Math.imul(low + code, 0x85ebca77);
    low ^= low >>> 13;
  }
  return (stirred(high + low) >>> 11) * 2 ** 32 + stirred(low ^ stirred(high));
}

function stirred(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
