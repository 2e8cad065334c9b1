#pragma once

#include <functional>
#include <stop_token>
#include <string>

namespace tilepdb::tools {

struct Reply {
  int status = 200;
  std::string content_type;
  std::string body;
};

/// What a local site consists of. The functions are called from several threads at once.
struct Site {
  std::function<Reply(const std::string& path)> get;
  /// Every POST has a JSON body.
  std::function<Reply(const std::string& path, const std::string& body)> post;
  /// Called once connections are accepted.
  std::function<void(int port)> on_listening;
  /// Called several times a second.
  std::function<void()> on_tick;
};

/// Serves `site` on 127.0.0.1 until a stop is requested. Port 0 takes any that is free. A request
/// that is too large, too slow or from another site never reaches `site`. Throws InputError if the
/// port cannot be had.
void serve_locally(const Site& site, int port, const std::stop_token& stop);

}  // namespace tilepdb::tools
