#pragma once
#include <cstdio>
#include <cstdlib>
#include <cstring>
extern char** environ;
// Knobs are packed in the last environment entries, so look only there.
inline double knob(const char* n, double d) { const char* v = std::getenv(n); return v ? std::atof(v) : d; }
