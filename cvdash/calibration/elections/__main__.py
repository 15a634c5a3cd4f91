"""Computes the fits of the bundled elections again, and prints them as tables/fits.csv holds them."""

from cvdash.calibration.elections import Parameters, bundled, procedure

if __name__ == "__main__":
    print("year", "search", *Parameters._fields, sep=",")
    for fit in map(procedure.recomputed, bundled.years()):
        for name in ("parameters", "at_default_smoothing", "held_out"):
            print(fit.year, name, *getattr(fit, name), sep=",")
