# R's deSolve on the SIR model, with the right-hand side in R (`r`) or in C (`compiled`).
#
# ode:   lsoda; R0 2.5, period 8.4, i0 1e-4, daily output for 150 days. Unit: one solve.
#        Check: i at day 50 (0.218408).
# delay: dede; s'(t) = (R0/D) s(t) (s(t) - s(t-D)), s = 1 before 0, i(t) = s(t-D) - s(t), same
#        parameters and output. Unit: one solve. Check: i at day 40 (0.409975).
# fit:   nls (or, with the variant `optim`, L-BFGS-B) around compiled lsoda, fitting prevalence to the
#        1978 boarding-school influenza from R0 3, period 2.2. Unit: one fit. Check: R0 (3.7642).
# Tolerances for ode and delay are the cheapest found that keep the error in i below 1e-6 on every day.
Sys.setenv(TZ = "UTC")
library(deSolve)

arguments <- commandArgs(trailingOnly = TRUE)
workload <- arguments[1]
variant <- if (length(arguments) > 1) arguments[2] else "compiled"
job <- paste(workload, variant)
if (!job %in% c("ode r", "ode compiled", "delay r", "delay compiled", "fit compiled", "fit optim"))
  stop("usage: sir_desolve.R ode|delay [compiled|r], or sir_desolve.R fit [compiled|optim]", call. = FALSE)

if (variant != "r") {
  setwd(tempdir())
  writeLines('#include <R.h>
#include <R_ext/Rdynload.h>
void sir(int *n, double *t, double *y, double *dy, double *out, int *ip) {
  double *p = out + ip[0], incidence = p[0] * y[0] * y[1];
  dy[0] = -incidence;
  dy[1] = incidence - p[1] * y[1];
}
typedef void (*Lag)(double, int *, int, double *);
void delay(int *n, double *t, double *y, double *dy, double *out, int *ip) {
  static Lag lag;
  if (!lag) lag = (Lag)R_GetCCallable("deSolve", "lagvalue");
  double *p = out + ip[0], past = 1;
  int first = 0;
  if (*t > p[1]) lag(*t - p[1], &first, 1, &past);
  out[0] = past - y[0];
  dy[0] = -p[0] * y[0] * out[0];
}', "model.c")
  stopifnot(system2(file.path(R.home("bin"), "R"), c("CMD", "SHLIB", "model.c"), stdout = FALSE) == 0)
  dyn.load(paste0("model", .Platform$dynlib.ext))
}

period <- 8.4
beta <- 2.5 / period
i0 <- 1e-4
days <- as.numeric(0:150)

sir <- function(t, y, parameters) {
  incidence <- beta * y[1] * y[2]
  list(c(-incidence, incidence - y[2] / period))
}
delay <- function(t, s, parameters) {
  i <- (if (t > period) lagvalue(t - period) else 1) - s
  list(-beta * s * i, i)
}
compiled <- function(start, times, rates)
  lsoda(c(1 - start, start), times, "sir", NULL, dllname = "model", initfunc = NULL, rpar = rates,
        rtol = 2e-6, atol = 2e-10, hmax = 0)
if (workload == "fit")
  in_bed <- read.csv(file.path(Sys.getenv("EPIKIN_DATA"), "classic/influenza_england_1978_school.csv"))$in_bed
school <- function(R0, D) 763 * compiled(1 / 763, 0:14, c(R0, 1) / D)[-1, 3]

work <- switch(job,
  "ode r" = function() lsoda(c(1 - i0, i0), days, sir, NULL, rtol = 2e-6, atol = 2e-10, hmax = 0)[51, 3],
  "ode compiled" = function() compiled(i0, days, c(beta, 1 / period))[51, 3],
  "delay r" = function() dede(1 - i0, days, delay, NULL, rtol = 2e-10, atol = 2e-10)[41, 3],
  "delay compiled" = function()
    dede(1 - i0, days, "delay", NULL, dllname = "model", initfunc = NULL, rpar = c(beta, period), nout = 1,
         rtol = 2e-10, atol = 2e-10, control = list(mxhist = 1000))[41, 3],
  "fit compiled" = function() coef(nls(in_bed ~ school(R0, D), start = list(R0 = 3, D = 2.2)))[1],
  "fit optim" = function()
    optim(c(3, 2.2), function(p) sum((school(p[1], p[2]) - in_bed)^2), method = "L-BFGS-B", lower = 0.1)$par[1])

batch <- function(repeats) {
  start <- as.numeric(Sys.time())
  for (k in seq_len(repeats)) work()
  (as.numeric(Sys.time()) - start) / repeats
}
invisible(batch(5))
repeats <- ceiling(0.06 / batch(5))
seconds <- median(replicate(21, batch(repeats)))
peer <- if (job == "fit compiled") "desolve-nls" else paste0("desolve-", variant)
cat(sprintf('{"peer":"%s","workload":"%s","seconds":%.4g,"check":%.8g}\n', peer, workload, seconds, work()))
