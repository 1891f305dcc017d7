"""Reference values for later waves and pulses, by methods that share nothing with epikin's.

Usage: python3 bench/validation/troughs.py > test/reference/troughs.json   (needs NumPy and SciPy)

A model with dwell laws is solved as a renewal equation in equal cells. Every term is positive, so no digit is lost in a
trough. Two cell sizes are extrapolated (Richardson). An ordinary model is solved for the logarithm of the infected.
"""
import json
import sys

import numpy as np
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.special import gamma as gamma_function

N, SEED = 1e6, 10
NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)
NODES, WEIGHTS = (NODES + 1) / 2, WEIGHTS / 2


class Law:
    def __init__(self, text, sf, pdf=None, points=None):
        self.text, self.sf, self.pdf, self.points = text, sf, pdf, points


def smooth(text, law):
    return Law(text, law.sf, law.pdf)


def gamma(mean, shape, name="gamma"):
    return smooth(f"{name}({mean}, {shape})", stats.gamma(shape, scale=mean / shape))


def exponential(mean):
    return smooth(f"exponential({mean})", stats.expon(scale=mean))


def lognormal(mean, sd):
    variance = np.log1p((sd / mean) ** 2)
    return smooth(f"lognormal({mean}, {sd})", stats.lognorm(variance**0.5, scale=mean * np.exp(-variance / 2)))


def weibull(scale, shape):
    return smooth(f"weibull({scale}, {shape})", stats.weibull_min(shape, scale=scale))


def table(ends, chances):
    starts = [0, *ends[:-1]]
    return Law(
        f"table({ends}, {chances})" if len(ends) > 1 else f"fixed({ends[0]})",
        lambda age: sum(chance * (age < end) for end, chance in zip(ends, chances)),
        lambda age: sum(c / (b - a) * ((a <= age) & (age < b)) for a, b, c in zip(starts, ends, chances)),
        list(zip(ends, chances)),
    )


def fixed(duration):
    return table([duration], [1])


def power_law(order):
    return Law(f"powerLaw({order})", None, lambda age: age ** (order - 1) / gamma_function(order))


def cell_weights(kernel, h, cells):
    """The kernel's mean over each cell, and its mean between two cells that are so many apart."""
    shares = np.tile(NODES, (cells, 1))
    weights = np.tile(WEIGHTS, (cells, 1))
    shares[0], weights[0] = NODES**4, 4 * NODES**3 * WEIGHTS  # a kernel may be singular at age 0
    values = weights * kernel((np.arange(cells)[:, None] + shares) * h)
    means, late = values.sum(1), (values * shares).sum(1)
    return means, means - late + np.concatenate([[0], late[:-1]])


def summit(times, values, after):
    top = np.argmax(np.where(times >= after, values, -1))
    a, b, c = values[top - 1 : top + 2]
    shift = (a - c) / (2 * (a - 2 * b + c))
    return b - (a - c) * shift / 4, times[top] + shift * (times[1] - times[0])


def renewal(h, beta, stay, until, after, latent=None, profile=None, recent=None, death=0, exit=0, imports=None, **_):
    cells, real = round(until / h), np.longdouble if death and until > 15000 else float
    present = lambda age: (stay.sf(age) if stay else 1) * np.exp(-(death + exit) * age)
    infective = lambda age: recent.sf(age) if recent else present(age) * (profile.pdf(age) if profile else 1)
    first, force = cell_weights(infective, h, cells)
    onset = np.eye(1, cells)[0]
    if latent and latent.points:
        onset = sum(c * np.exp(-death * end) * np.eye(1, cells, round(end / h))[0] for end, c in latent.points)
    elif latent:
        onset = h * cell_weights(lambda age: latent.pdf(age) * np.exp(-death * age), h, cells)[1]
    # Over so long a run only kernels with light tails are used, and they are cut where they are far too small to count.
    cut = lambda w: w[: np.flatnonzero(w > (1e-60 if until > 15000 else 0))[-1] + 1].astype(real)
    force, onset = cut(force), cut(onset)
    infected, entered = np.zeros(cells, real), np.zeros(cells, real)
    seed = 0 if imports else SEED
    first = seed * first * (first > 1e-300)

    def past(weights, masses, n):
        reach = min(n, len(weights) - 1)
        return np.dot(weights[1 : reach + 1], masses[cells - n : cells - n + reach])  # the masses are kept backwards

    susceptible = N - seed
    for n in range(cells):
        time = (n + 0.5) * h
        arriving = past(onset, infected, n)
        known = first[n] + past(force, entered, n) + force[0] * arriving
        outside, rate, new = imports(time) * h if imports else 0, beta(time) * h / N, 0
        for _ in range(4):
            middle = (susceptible + death * N * h / 2 - new / 2) / (1 + death * h / 2)
            new = (rate * middle * known + outside) / (1 - rate * middle * force[0] * onset[0])
        susceptible += death * h * (N - middle) - new
        infected[cells - 1 - n], entered[cells - 1 - n] = new, arriving + onset[0] * new
    shown = present if stay else exponential(8).sf
    times = h * np.arange(1, cells + 1)
    size = 2 * cells
    masses = entered[::-1].astype(float)
    level = np.fft.irfft(np.fft.rfft(masses, size) * np.fft.rfft(cell_weights(shown, h, cells)[0], size))[:cells]
    lowest = infected[cells - round(summit(times, level, after)[1] / h) : cells - round(30 / h)].min() / h
    depth = np.log10(lowest) if lowest > 0 else np.nan
    return np.array([seed + infected.sum(), *summit(times, level, after), depth], float)


def with_laws(name, rate, beta, stay, until, after, h=0.1, **more):
    latent, profile, recent = (more.get(key) for key in ("latent", "profile", "recent"))
    death, exit, imports = more.get("death", 0), more.get("exit", 0), more.get("imports")
    own = "I" if stay else "C"
    driver = f"recent({own}, {recent.text})" if recent else f"weighted({own}, {profile.text})" if profile else "I"
    seed = 0 if imports else SEED
    counts = {"S": N - seed, **({"E": 0} if latent else {}), own: seed, **({"R": 0} if stay else {})}
    target = "E" if latent else own
    flows = {"infection": {"from": "S", "to": target, "rate": f"{rate} * S * {driver} / 1e6"}}
    if latent:
        flows["onset"] = {"from": "E", "to": own, "after": latent.text}
    if stay:
        flows["recovery"] = {"from": "I", "to": "R", "after": stay.text}
    if exit:
        flows["isolation"] = {"from": "I", "to": "R", "rate": f"{exit} * I"}
    if imports:
        flows["imports"] = {"from": "S", "to": target, "rate": more["written"]}
    if death:
        flows["births"] = {"to": "S", "rate": death * N}
        flows.update({f"deaths{one}": {"from": one, "rate": f"{death} * {one}"} for one in counts})
    model = {"compartments": counts, "flows": flows, "observe": {"incidence": "infection", "prevalence": "I"}}
    if not stay:
        model["define"] = {"I": "recent(C, exponential(8))"}
    coarse, fine = (renewal(step, beta, stay, until, after, **more) for step in (h, h / 2))
    return case(name, model, until, after, fine + (fine - coarse) / 3, None if imports else fine[3])


def case(name, model, until, after, values, depth):
    print(name, values[:3], depth, file=sys.stderr)
    found = {key: float(f"{value:.8g}") for key, value in zip(["finalSize", "peak", "peakTime"], values)}
    depth = round(depth) if depth is not None and np.isfinite(depth) else None
    return {"name": name, "model": model, "until": until, "after": after, **found, "log10Trough": depth}


def lockdown(stay, beta, share, days, until, **more):
    parts = [f"{key} {getattr(value, 'text', value)}" for key, value in more.items() if key != "h"]
    name = ", ".join([*([stay.text] if stay else []), *parts, f"{days} days at {share}"])
    rate = f"{beta} * if(t >= 20 and t < {20 + days}, {share}, 1)"
    return with_laws(name, rate, lambda t: beta * (share if 20 <= t < 20 + days else 1), stay, until, 20 + days, **more)


def births(stay, beta, death, until, after, season=0, h=0.25, **more):
    name = ", ".join([stay.text, *(f"{key} {law.text}" for key, law in more.items()), f"births {death}"])
    rate = f"{beta} * (1 + {season} * cos(2 * pi * t / 365))" if season else beta
    forcing = lambda t: beta * (1 + season * np.cos(2 * np.pi * t / 365))
    return with_laws(name + ", seasons" * (season > 0), rate, forcing, stay, until, after, h, death=death, **more)


def ordinary(name, beta, recovery, death, until, after, onset=None):
    """SIR, or SEIR with the ratio of E to I as an unknown. A fast `onset` makes it stiff."""

    def slopes(_, y):
        s, level, ratio = y[0], np.exp(y[1]), y[2]
        growth = (onset * ratio if onset else beta * s / N) - recovery - death
        change = beta * s / N - (onset + death + growth) * ratio if onset else 0
        return [death * (N - s) - beta * s * level / N, growth, change, beta * s * level / N]

    start = [N - SEED, np.log(SEED), 0, SEED]
    run = solve_ivp(slopes, (0, until), start, "LSODA", rtol=1e-12, atol=1e-10, max_step=5, dense_output=True)
    times = np.arange(0, until, 0.05)
    counts = {"S": N - SEED, **({"E": 0} if onset else {}), "I": SEED, "R": 0}
    flows = {
        "infection": {"from": "S", "to": "E" if onset else "I", "rate": f"{beta} * S * I / (S + {'E + ' * bool(onset)}I + R)"},
        **({"onset": {"from": "E", "to": "I", "rate": f"{onset} * E"}} if onset else {}),
        "recovery": {"from": "I", "to": "R", "rate": f"{recovery} * I"},
        "births": {"to": "S", "rate": death * N},
        **{f"deaths{one}": {"from": one, "rate": f"{death} * {one}"} for one in counts},
    }
    model = {"compartments": counts, "flows": flows, "observe": {"incidence": "infection", "prevalence": "I"}}
    values = [run.y[3, -1], *summit(times, np.exp(run.sol(times)[1]), after)]
    return case(name, model, until, after, values, run.y[1].min() / np.log(10))


def pulse(written, shape, centre, width, until=600):
    """A pulse of cases into a population with none. Steps are kept far shorter than the pulse while it lasts."""

    def slopes(t, y):
        new = 0.5 * y[0] * y[1] / N + shape(t)
        return [-new, new - 0.2 * y[1]]

    state, times, levels = [N, 0], np.arange(0, until, 0.02), []
    edges = [0, max(1e-9, centre - 45 * width), min(until - 1, centre + 45 * width), until]
    for low, high, longest in zip(edges, edges[1:], [1, width / 10, 1]):
        run = solve_ivp(slopes, (low, high), state, "DOP853", rtol=1e-10, atol=1e-13, max_step=longest, dense_output=True)
        assert run.success
        inside = times[(times >= low) & (times < high)]
        state, levels = run.y[:, -1], [*levels, *(run.sol(inside)[1] if len(inside) else [])]
    flows = {
        "imports": {"from": "S", "to": "I", "rate": written},
        "infection": {"from": "S", "to": "I", "rate": "0.5 * S * I / 1e6"},
        "recovery": {"from": "I", "to": "R", "rate": "0.2 * I"},
    }
    model = {"compartments": {"S": N, "I": 0, "R": 0}, "flows": flows, "observe": {"incidence": "infection", "prevalence": "I"}}
    return case(f"pulse {written}", model, until, 0, [N - state[0], *summit(times, np.array(levels), 0)], None)


def logistic(x):
    return 1 / (1 + np.exp(np.minimum(700, -x)))


def cases():
    stays = [fixed(8), table([3, 6, 12], [0.2, 0.5, 0.3]), gamma(8, 4, "erlang"), gamma(8, 0.5), gamma(8, 1), gamma(8, 2.5)]
    stays += [gamma(8, 30), gamma(8, 400), lognormal(8, 2), lognormal(8, 8), weibull(7, 0.7), weibull(9, 2), weibull(8.5, 6)]
    for stay in stays:
        yield lockdown(stay, 0.3, 0.1, 150, 700)
        yield lockdown(stay, 0.3, 0.04, 400, 1800)
    for stay in [gamma(8, 2.5), gamma(8, 12), lognormal(8, 3), weibull(9, 2)]:
        yield lockdown(stay, 0.3, 0, 100, 1200)
    for stay in [fixed(8), table([3, 6, 12], [0.2, 0.5, 0.3]), gamma(8, 2.5), lognormal(8, 3)]:
        yield lockdown(stay, 0.45, 0.08, 250, 1000, exit=0.1)
    for latent, stay in [
        (fixed(3), fixed(5)), (fixed(3), exponential(5)), (exponential(3), fixed(5)), (gamma(3, 2.5), fixed(5)),
        (fixed(3), gamma(5, 1.5)), (lognormal(5, 2), weibull(6, 2)), (gamma(3, 0.6), gamma(5, 3)),
        (gamma(3, 20, "erlang"), gamma(5, 20, "erlang")),
    ]:  # fmt: skip
        yield lockdown(stay, 0.55, 0.06, 300, 1200, latent=latent)
    for profile in [gamma(6, 3), gamma(6, 0.7), exponential(6), lognormal(5, 2), table([2, 4, 6, 9], [0.1, 0.4, 0.3, 0.2])]:
        yield lockdown(None, 2.2, 0.1, 250, 1100, profile=profile)
    for stay, profile in [
        (exponential(10), gamma(5, 3)), (gamma(10, 3), weibull(5, 2)), (fixed(8), gamma(5, 2)), (fixed(8), exponential(4)),
        (gamma(10, 3), table([2, 4, 6], [0.3, 0.4, 0.3])), (fixed(8), table([2, 4, 6], [0.3, 0.4, 0.3])),
    ]:  # fmt: skip
        yield lockdown(stay, 2.8, 0.1, 250, 1000, profile=profile)
    for stay in [exponential(8), fixed(8), weibull(8, 1.5)]:
        yield lockdown(stay, 0.5, 0.1, 250, 1000, profile=power_law(0.75), h=0.05)
    yield lockdown(fixed(8), 3.2, 0.1, 250, 1000, profile=gamma(5, 2), exit=0.05)
    for recent in [fixed(6), gamma(6, 2.5), gamma(6, 3, "erlang")]:
        yield lockdown(None, 0.4, 0.1, 250, 1000, recent=recent)
    for stay in [fixed(7), gamma(7, 1), gamma(7, 3.5), lognormal(7, 3), weibull(8, 2)]:
        yield births(stay, 2, 4e-5, 7300, 1000)
    yield births(gamma(5, 2.5), 3, 6e-5, 5000, 1000, season=0.2, latent=gamma(8, 6))
    yield births(fixed(5), 3, 6e-5, 5000, 1000, season=0.2, latent=fixed(8))
    yield births(fixed(6), 0.45, 3.5e-5, 36500, 1000)
    yield births(gamma(6, 2.5), 0.45, 3.5e-5, 36500, 1000)
    yield ordinary("SIR, births", 2.5 / 8.4, 1 / 8.4, 3.5e-5, 36500, 1000)
    yield ordinary("SIR, births, short stay", 1, 0.4, 3.5e-5, 36500, 1000)
    yield ordinary("SEIR, births", 0.6, 0.25, 3.5e-5, 36500, 1000, onset=0.5)
    yield ordinary("SEIR, births, stiff", 0.6, 0.25, 3.5e-5, 36500, 1000, onset=5000)
    for width in [20, 5, 0.01]:
        yield pulse(f"3 * exp(-((t - 300) / {width})^2)", lambda t: 3 * np.exp(-(((t - 300) / width) ** 2)), 300, width)
    window = lambda t: 3 * logistic((t - 317) / 0.1) * logistic((318 - t) / 0.1)
    yield pulse("3 / (1 + exp((317 - t) / 0.1)) / (1 + exp((t - 318) / 0.1))", window, 317, 0.2)
    written = "3e-6 * S / (1 + exp((317 - t) / 0.1)) / (1 + exp((t - 318) / 0.1))"
    yield pulse(written, window, 317, 0.2)
    yield pulse("1.5 * (tanh((t - 317) / 0.2) - tanh((t - 318) / 0.2))", lambda t: window(t) * -np.expm1(-10), 317, 0.2)
    yield pulse("3 * sin(pi * t / 700)^20000", lambda t: 3 * np.sin(np.pi * t / 700) ** 20000, 350, 2)
    yield pulse("900 * max(0, 1 - ((t - 317.3) / 0.002)^2)", lambda t: 900 * max(0, 1 - ((t - 317.3) / 0.002) ** 2), 317.3, 0.002)
    yield pulse("3 * max(0, 1 - ((t - 317) / 4)^2)^6", lambda t: 3 * max(0, 1 - ((t - 317) / 4) ** 2) ** 6, 317, 1)
    yield pulse("3 * exp(-abs(t - 317) / 0.05)", lambda t: 3 * np.exp(-abs(t - 317) / 0.05), 317, 0.05)
    rising = lambda t: 1e5 * (t - 317) ** 2 * np.exp((317 - t) / 0.02) if t > 317 else 0
    yield pulse("if(t > 317, 1e5 * (t - 317)^2 * exp((317 - t) / 0.02), 0)", rising, 317, 0.02)
    yield pulse("3 / cosh((t - 317) / 0.1)^2", lambda t: 3 / np.cosh(min(300, abs(t - 317) / 0.1)) ** 2, 317, 0.1)
    bell = lambda t: 3 * np.exp(-(((t - 200) / 2) ** 2))
    for stay, latent in [(fixed(8), None), (gamma(8, 2.5), None), (lognormal(8, 3), gamma(3, 10, "erlang"))]:
        name, written = f"pulse into {stay.text}", "3 * exp(-((t - 200) / 2)^2)"
        yield with_laws(name, 0.3, lambda t: 0.3, stay, 500, 0, imports=bell, written=written, latent=latent)


print("[\n" + ",\n".join(json.dumps(one, separators=(",", ":")) for one in cases()) + "\n]")
