#pragma once

// All of tilepdb. Link with tilepdb::tilepdb.

#include "tilepdb/archive.hpp"
#include "tilepdb/batch.hpp"
#include "tilepdb/board.hpp"
#include "tilepdb/build.hpp"
#include "tilepdb/cache.hpp"
#include "tilepdb/cached_database.hpp"
#include "tilepdb/database.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/estimator.hpp"
#include "tilepdb/generate.hpp"
#include "tilepdb/input.hpp"
#include "tilepdb/moves.hpp"
#include "tilepdb/notation.hpp"
#include "tilepdb/preset.hpp"
#include "tilepdb/progress.hpp"
#include "tilepdb/quick.hpp"
#include "tilepdb/solve.hpp"
#include "tilepdb/solver.hpp"
#include "tilepdb/spec.hpp"
#include "tilepdb/tune.hpp"
