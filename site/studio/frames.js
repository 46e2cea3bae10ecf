/**
 * Decoding the frames of an animated AVIF. See `erdlite/bridge/transcoding.py`.
 *
 * `ImageDecoder` would be simpler. But in Chromium it takes every animation for limited range, which raises the contrast
 * of a full-range one and clips its darkest and lightest tones. `VideoDecoder` gives the samples as they are stored.
 */

/**
 * @typedef {object} Track The AV1 video of an animation's colour, or of its alpha.
 * @property {string} codec
 * @property {[number, number]} size
 * @property {[number, number][]} samples the offset and length of each frame in the file
 */

/** @typedef {{layout: string, fullRange: boolean, planes: Uint8Array}} Frame */

/** The pixel formats that Python converts. */
const LAYOUTS = /^I4(20|22|44)(P1[02])?$/;

/**
 * @param {Blob} content
 * @param {Track[]} tracks
 * @returns {Promise<Frame[][] | null>} null if there is no track, or the browser cannot decode every frame
 */
export async function decodeTracks(content, tracks) {
  if (!tracks.length || typeof VideoDecoder === "undefined") return null;
  const bytes = new Uint8Array(await content.arrayBuffer());
  try {
    return await Promise.all(tracks.map((track) => decodeTrack(bytes, track)));
  } catch {
    return null;
  }
}

/**
 * @param {Uint8Array} bytes of the file
 * @param {Track} track
 */
async function decodeTrack(bytes, { codec, size, samples }) {
  /** @type {Promise<Frame | null>[]} */
  const copies = [];
  // An error also rejects `flush`.
  const decoder = new VideoDecoder({
    output: (frame) => copies.push(copyOf(frame, size).catch(() => null)),
    error() {},
  });
  try {
    decoder.configure({ codec, hardwareAcceleration: "prefer-software" }); // hardware has formats of its own
    for (const [number, [offset, length]] of samples.entries()) {
      const data = bytes.subarray(offset, offset + length);
      decoder.decode(new EncodedVideoChunk({ type: number ? "delta" : "key", timestamp: number, data }));
    }
    await decoder.flush();
  } finally {
    if (decoder.state !== "closed") decoder.close();
  }
  const frames = (await Promise.all(copies)).filter((frame) => frame !== null);
  if (frames.length !== samples.length) throw new Error("frames are missing");
  return frames;
}

/**
 * Copy a frame's samples, and free it.
 * @param {VideoFrame} frame
 * @param {Track["size"]} size that it must have
 * @returns {Promise<Frame | null>}
 */
async function copyOf(frame, [width, height]) {
  try {
    const { format, visibleRect, colorSpace } = frame;
    if (!format || !LAYOUTS.test(format) || visibleRect?.width !== width || visibleRect.height !== height) return null;
    const planes = new Uint8Array(frame.allocationSize());
    await frame.copyTo(planes);
    return { layout: format, fullRange: Boolean(colorSpace.fullRange), planes };
  } finally {
    frame.close();
  }
}
