#include <algorithm>
#include <exception>
#include <new>
#include <system_error>

#include "conversions.hpp"
#include "machine/resources.hpp"
#include "text/text.hpp"

namespace tilepdb::python {
namespace {

/// The package's exceptions. They are kept until the process ends.
struct ErrorTypes {
  nb::handle other, input, database, limit;
} error_types;

std::string literal_of(const std::string& value) {
  if (value.find_first_not_of("0123456789") == std::string::npos) return value;
  std::string literal = "'";
  for (const char letter : value) {
    if (letter == '\'' || letter == '\\') literal += '\\';
    literal += letter;
  }
  return literal + "'";
}

std::string keyword_of(const Remedy& remedy) {
  std::string name = remedy.setting == "pattern" ? "partitions" : remedy.setting;
  std::replace(name.begin(), name.end(), '-', '_');
  if (remedy.action == Remedy::Action::leave_out) return "leaving out " + name;
  if (!remedy.value.empty()) return name + "=" + literal_of(remedy.value);
  const bool is_switch =
      name == "classic" || name == "pairs" || name == "quick" || name == "scramble";
  return name + (is_switch ? "=True" : "=...");
}

std::string advice_of(const std::vector<Remedy>& remedies) {
  std::string advice;
  bool was_building = false;
  for (const Remedy& remedy : remedies) {
    const bool is_building = remedy.action == Remedy::Action::build;
    if (is_building && was_building) {
      advice.pop_back();
    } else {
      advice += advice.empty() ? ". Try " : " or ";
      if (is_building) advice += "build_database(...";
    }
    if (is_building) {
      advice += remedy.setting.empty() ? ")" : ", " + keyword_of(remedy) + ")";
    } else if (remedy.action != Remedy::Action::unpack) {
      advice += keyword_of(remedy);
    } else if (remedy.setting.empty()) {
      advice += "unpack_database(" + literal_of(remedy.value) + ", ...)";
    } else {
      advice += "zstd -d --long=31 on " + literal_of(remedy.value);
    }
    was_building = is_building;
  }
  return advice;
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](nb::handle type, const nb::str& message) {
    PyErr_SetObject(type.ptr(), message.ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise(error_types.input, message_of(error.what(), error.remedies()));
  } catch (const DatabaseError& error) {
    raise(error_types.database, message_of(error.what(), error.remedies()));
  } catch (const LimitError& error) {
    raise(error_types.limit, message_of(error.what(), error.remedies()));
  } catch (const std::bad_alloc&) {
    raise(error_types.limit, message_of("out of memory: " + detail::memory_shortage()));
  } catch (const std::filesystem::filesystem_error& error) {
    raise(error_types.input, message_of(error.what()));
  } catch (const std::system_error& error) {
    const bool is_thread = error.code() == std::errc::resource_unavailable_try_again;
    raise(error_types.limit, message_of(is_thread ? detail::thread_shortage() : error.what()));
  } catch (const std::exception& error) {
    raise(error_types.other, message_of(std::string("internal error: ") + error.what()));
  }
}

}  // namespace

nb::str message_of(std::string_view what, const std::vector<Remedy>& remedies) {
  std::string message;
  for (const std::string& line : detail::split(std::string(what) + advice_of(remedies), '\n'))
    message += detail::printable(line) + '\n';
  message.pop_back();
  return text_of(message);
}

void add_errors(nb::module_& module) {
  module.def(
      "raise_as",
      [](nb::handle other, nb::handle input, nb::handle database, nb::handle limit) {
        error_types = {other.inc_ref(), input.inc_ref(), database.inc_ref(), limit.inc_ref()};
        nb::register_exception_translator(translate);
      },
      "other"_a, "input"_a, "database"_a, "limit"_a);
}

}  // namespace tilepdb::python
