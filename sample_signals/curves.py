"""Signals that come from a formula."""

import numpy as np
from numpy.polynomial.polynomial import polyval

from sample_signals.entry import PROJECT_LICENCE, bundled
from sample_signals.signal import Signal

# The ITS-90 reference function for type K, in mV from °C, lowest power first.
_TYPE_K_BELOW_ZERO = (
    0.0,
    3.9450128025e-02,
    2.3622373598e-05,
    -3.2858906784e-07,
    -4.9904828777e-09,
    -6.7509059173e-11,
    -5.7410327428e-13,
    -3.1088872894e-15,
    -1.0451609365e-17,
    -1.9889266878e-20,
    -1.6322697486e-23,
)
_TYPE_K_ABOVE_ZERO = (
    -1.7600413686e-02,
    3.8921204975e-02,
    1.8558770032e-05,
    -9.9457592874e-08,
    3.1840945719e-10,
    -5.6072844889e-13,
    5.6075059059e-16,
    -3.2020720003e-19,
    9.7151147152e-23,
    -1.2104721275e-26,
)


@bundled("Type K thermocouple")
def thermocouple() -> Signal:
    celsius = np.arange(-270, 1373)
    bump = 0.1185976 * np.exp(-1.183432e-04 * (celsius - 126.9686) ** 2)
    below, above = polyval(celsius, _TYPE_K_BELOW_ZERO), polyval(celsius, _TYPE_K_ABOVE_ZERO)
    return Signal(
        x=celsius,
        y=np.where(celsius <= 0, below, above + bump),
        x_name="Temperature",
        x_unit="°C",
        y_name="Voltage",
        y_unit="mV",
        delta=0.02,
        y_step=0.002,
        source="ITS-90 reference function, NIST Monograph 175 (Burns and others 1993)",
        licence="Public domain",
    )


@bundled("Thermistor on a 12-bit converter")
def thermistor() -> Signal:
    counts = np.arange(200, 3900)
    return Signal(
        x=counts,
        y=1 / (1 / 298.15 + np.log(counts / (4096 - counts)) / 3950) - 273.15,
        x_name="Reading",
        x_unit="counts",
        y_name="Temperature",
        y_unit="°C",
        delta=0.1,
        y_step=0.1,
        source="The B equation with B = 3950 K, in a divider that is balanced at 25 °C",
        licence=PROJECT_LICENCE,
        generated=True,
    )


@bundled("Weighted tuner curve")
def tuner() -> Signal:
    channel = np.arange(0, 256, 5)
    return Signal(
        x=channel,
        y=20 + 220 * (channel / 255) ** 2.2,
        weights=1 / (0.5 + channel / 255),
        x_name="Channel",
        y_name="Tuning value",
        y_unit="counts",
        delta=1.5,
        y_step=1.0,
        source="y = 20 + 220 (x / 255)^2.2, with weights 1 / (0.5 + x / 255)",
        licence=PROJECT_LICENCE,
        generated=True,
    )


@bundled("Gamma curve")
def gamma() -> Signal:
    light = np.arange(1024)
    return Signal(
        x=light,
        y=255 * (light / 1023) ** (1 / 2.2),
        x_name="Linear light",
        x_unit="counts",
        y_name="Encoded value",
        y_unit="counts",
        delta=1.0,
        y_step=1.0,
        source="y = 255 (x / 1023)^(1 / 2.2): 10 bits of light to 8 encoded bits",
        licence=PROJECT_LICENCE,
        generated=True,
    )


@bundled("Battery gauge")
def battery() -> Signal:
    millivolts = np.arange(3000, 4201)
    plateaus = ((6, 3450, 90), (52, 3760, 40), (42, 4020, 70))  # share, middle, width
    steps = [share / (1 + np.exp((at - millivolts) / width)) for share, at, width in plateaus]
    charge = np.sum(steps, axis=0)
    return Signal(
        x=millivolts,
        y=100 * ((charge - charge[0]) / (charge[-1] - charge[0])),
        x_name="Voltage",
        x_unit="mV",
        y_name="Charge",
        y_unit="%",
        delta=2.0,
        y_step=1.0,
        settings={
            "kind": "integer",
            "limits": "0,100",
            "through": "ends",
            "monotone": "increasing",
            "round_output": "1",
        },
        source="Three logistic steps, shaped like a lithium-ion cell at rest",
        licence=PROJECT_LICENCE,
        generated=True,
    )


@bundled("Activation function (tanh)")
def activation() -> Signal:
    code = np.arange(-32768, 32768)
    return Signal(
        x=code,
        y=32767 * np.tanh(code / 4096),
        x_name="Input",
        y_name="Output",
        delta=100.0,
        y_step=1.0,
        settings={
            "kind": "integer",
            "limits": "-32768,32767",
            "knots": "pow2",
            "round_output": "1",
        },
        source="y = 32767 tanh(x / 4096), on every 16-bit input",
        licence=PROJECT_LICENCE,
        generated=True,
    )


@bundled("Million-sample random walk")
def walk() -> Signal:
    steps = np.random.default_rng(0).standard_normal(1_000_000)
    return Signal(
        x=np.arange(len(steps), dtype=float),
        y=steps.cumsum(),
        x_name="Sample",
        y_name="Position",
        delta=10.0,
        y_step=5.0,
        view=(0.0, 10_000.0),
        source="The running sum of standard normal steps, from NumPy's default_rng(0)",
        licence=PROJECT_LICENCE,
        generated=True,
    )
