import numpy as np

from erdlite.arrays import Floats
from figures import Student, Wrong

from .compute import over_bicubic, small_of
from .enlarger import FACTOR, residual_of

DRAWINGS, PHOTOGRAPH = ("bear", "duck", "logo"), "astronaut"
LEAST_GAIN = 1.5  #: decibels over bicubic, as a mean over the drawings
MOST_RESIDUAL = 2  #: levels


def enlarged(student: Student, picture: Floats, factor: int) -> Floats:
    big = np.asarray(student.function("enlarge")(picture, factor), float)
    shape = (factor * picture.shape[0], factor * picture.shape[1], 3)
    if big.shape != shape:
        raise Wrong(f"At {factor}×, a picture of shape {picture.shape} should have shape {shape}, not {big.shape}.")
    if not np.isfinite(big).all():
        raise Wrong("The result holds NaN or infinity. Look for a division by zero, as when ink and paper are equal.")
    return big


def check(student: Student) -> str:
    enlarged(student, small_of("bear")[20:29, 20:34], 3)
    smalls = {image: small_of(image) for image in (*DRAWINGS, PHOTOGRAPH)}
    results = {image: enlarged(student, small, FACTOR) for image, small in smalls.items()}
    gains = {image: over_bicubic(big, image) for image, big in results.items()}
    table = "Over bicubic, in dB: " + ", ".join(f"{image} {gain:+.1f}" for image, gain in gains.items()) + "."
    for image, big in results.items():
        if (residual := np.sqrt(np.mean(residual_of(big, smalls[image]) ** 2))) > MOST_RESIDUAL:
            raise Wrong(
                f"{table} On the {image}, your blocks do not average to the input: they are {residual:.1f} levels out, "
                f"and should be within {MOST_RESIDUAL}. Add the residual back, as the input minus the blocks' means."
            )
    if gains[PHOTOGRAPH] < 0:
        raise Wrong(f"{table} It loses on the photograph. Is the sharpening too strong?")
    if np.mean([gains[image] for image in DRAWINGS]) < LEAST_GAIN:
        raise Wrong(f"{table} It needs a mean of {LEAST_GAIN} on the drawings. Does sharpen change the block in place?")
    return f"{table} You have built an enlarger. Now try it below, on a picture of your own."
