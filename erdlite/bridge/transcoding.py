"""Files that only the browser can decode. `Source.transcode` in `site/studio/source.js` is the other side.

The browser gives only pixels. Everything else is read here, from the file itself.
"""

import io
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from erdlite.files.images import heif, heif_boxes, jxl
from erdlite.files.images.avif_tracks import read_tracks
from erdlite.files.images.frames import FIRST_FRAME_ONLY, Size
from erdlite.files.images.raster import Animation, Metadata, Raster, notice
from erdlite.files.images.read import identify
from erdlite.files.images.samples import to_depth
from erdlite.files.images.ycbcr import IDENTITY, LUMA_WEIGHTS, split_planes, to_rgb, to_unit_range
from erdlite.provenance import Provenance

MOST_PIXELS = 4096 * 4096  #: a resource limit on one frame, as on a canvas
MOST_FRAMES = 20_000  #: a resource limit, since each frame is converted on its own


def list_tracks(content: bytes, fits: Callable[[Size, int], bool]) -> list[dict[str, Any]]:
    """What the browser's video decoder needs for an animated AVIF: every frame if they fit, or else the first."""
    tracks = read_tracks(content, MOST_FRAMES)
    if not tracks or tracks[0].matrix not in (IDENTITY, *LUMA_WEIGHTS) or math.prod(tracks[0].size) > MOST_PIXELS:
        return []
    count = heif_boxes.count_frames(content)
    if any(each.size != tracks[0].size or {len(each.samples), len(each.durations)} != {count} for each in tracks):
        return []
    wanted = count if fits(tracks[0].size, count) else 1
    return [{"codec": track.codec, "size": track.size, "samples": track.samples[:wanted]} for track in tracks]


def count_frames(content: bytes) -> int:
    return heif_boxes.count_frames(content) if identify(content[:64]) in ("AVIF", "HEIC") else 1


def from_still(content: bytes, picture: Raster) -> Raster:
    """Add the file's metadata to the browser's picture of it, which is upright and in sRGB."""
    pixels, kind = picture.pixels, identify(content[:64])
    if pixels.shape[2:] == (4,) and pixels[..., 3].min() == 255:  # a canvas adds alpha to everything
        picture = Raster(pixels[..., :3], picture.metadata)
    if kind == "JPEG XL":
        if jxl.read_header(content).animated:
            notice(FIRST_FRAME_ONLY)
        return jxl.with_box_tags(picture, content)
    return heif.with_box_metadata(picture, content) if kind in ("AVIF", "HEIC") else picture


def from_tracks(content: bytes, decoded: list[list[dict[str, Any]]], check: Callable[[Size, int], object]) -> Raster:
    """Make upright pictures of the tracks from `list_tracks`. A decoded frame is a `Frame` of `frames.js`."""
    tracks = read_tracks(content, count := len(decoded[0]))
    track, (width, height) = tracks[0], tracks[0].size
    check(track.size, count)
    frames = np.empty((count, height, width, 2 + len(tracks)), np.uint8)
    for number, frame in enumerate(frames):
        colour, *alpha = (each[number] for each in decoded)
        # The container's range overrides the bitstream's. AVIF requires alpha to have full range.
        full_range = colour["fullRange"] if track.full_range is None else track.full_range
        frame[..., :3] = to_rgb(*split_planes(colour["planes"], colour["layout"], track.size), track.matrix, full_range)
        if alpha:
            planes, depth = split_planes(alpha[0]["planes"], alpha[0]["layout"], track.size)
            frame[..., 3] = to_depth(to_unit_range(planes[0], depth, full_range=True), 255)
    frames = np.rot90(frames, track.quarter_turns, axes=(1, 2))
    if track.mirror is not None:
        frames = np.flip(frames, axis=1 + track.mirror)
    metadata = Metadata(icc=Metadata(track.icc).profile_for(colour=True), provenance=Provenance("AVIF", lossy=True))
    raster = Animation.of(np.ascontiguousarray(frames), track.durations, 0, metadata)
    return heif.with_coded_colour(heif.with_box_metadata(raster, content), io.BytesIO(content))
