#pragma once

#include <stdexcept>

namespace tilepdb {

/// The base of every error that the libraries throw. `what()` is for a person: it names the cause
/// and, where there is one, the fix.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The request makes no sense: correct it. The programs exit with 2.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A database is missing, damaged, too new or made for another board: get another. Exit code 3.
class DatabaseError : public Error {
 public:
  using Error::Error;
};

/// Memory or disk ran out, or the work was stopped: try again with more. Exit code 4.
class LimitError : public Error {
 public:
  using Error::Error;
};

}  // namespace tilepdb
