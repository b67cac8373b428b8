// The peers that are loaded at run time, where they are installed.
#pragma once

#include "problem.hpp"

// Returns null for a name that is none of theirs, and throws NotInstalled for one that is missing.
Side make_optional_peer(const Case &c, const SharedProblem<double> &problem);

// Throws std::invalid_argument unless the case is column-major and, if asked, square.
void require_plain_shape(const Case &c, bool square);
