#include "tilepdb/build.hpp"
