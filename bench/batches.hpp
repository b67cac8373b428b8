// The contenders that factor or solve a batch of small matrices in one call.
#pragma once

#include "contender.hpp"

// For a case with a count. A side is missing where its name is unknown.
Lineup make_batch_lineup(const Case &c);
