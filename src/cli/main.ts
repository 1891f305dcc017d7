#!/usr/bin/env node
console.error("epikin: no commands are built yet");
process.exitCode = 1;
