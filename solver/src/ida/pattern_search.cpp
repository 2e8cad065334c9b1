#include "solver/src/ida/pattern_search.hpp"
