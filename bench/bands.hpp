// The contenders that work in band storage.
#pragma once

#include "contender.hpp"

bool is_band_call(const std::string &call);

// A side is missing where its name is unknown.
Lineup make_band_lineup(const Case &c);
