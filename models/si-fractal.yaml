format: 1
name: si-fractal
description: Transmission falls as a power of time, which starts at 1 (Kosmidis and Macheras 2020).
start: 1 # the rate is singular at 0, so a fitted exponent depends on where the data begin
parameters:
  population: { value: 1e6, min: 0 }
  initialInfected: { value: 10, min: 0, fit: true }
  R0: { value: 2.5, min: 0, max: 100 } # only sets the default transmission
  infectiousPeriod: { value: 8.4, min: 0.1, max: 365, unit: day, fit: true }
  transmission: { value: R0 / infectiousPeriod, min: 0, max: 1e9, fit: true }
  fractalExponent: { value: 0, min: -2, max: 10, fit: true }
  recoveryRate: { value: 1 / infectiousPeriod, min: 0, max: 100, unit: 1/day }
compartments:
  S: population - initialInfected
  I: initialInfected
flows:
  infection: { from: S, to: I, rate: transmission * t^-fractalExponent * S * I / population }
  recovery: { from: I, to: S, rate: recoveryRate * I }
observe: { incidence: infection, prevalence: I }
