#include "pdb-lab/serve/local_server.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <httplib.h>

#include <cctype>
#include <chrono>
#include <cstdlib>
#include <future>
#include <optional>

#include "pdb-lab/serve/connection_limits.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

constexpr const char* loopback = "127.0.0.1";
constexpr std::size_t most_body_bytes = 16 << 10;
constexpr std::size_t most_header_bytes = 64 << 10;

std::string lower_case(std::string text) {
  for (char& letter : text)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

/// Any port will do, since a tunnel such as `ssh -L` may put the page on another.
bool is_loopback(std::string host) {
  const std::size_t colon = host.find_last_not_of("0123456789");
  if (colon != std::string::npos && host[colon] == ':') host.erase(colon);
  in_addr address{};
  return host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &address) == 1 &&
          ntohl(address.s_addr) >> 24 == IN_LOOPBACKNET);
}

std::size_t header_bytes(const httplib::Request& request) {
  std::size_t bytes = 0;
  for (const auto& [name, value] : request.headers) bytes += name.size() + value.size();
  return bytes;
}

std::optional<Reply> refusal_of(const httplib::Request& request, int port) {
  const auto refuse = [](int status, const std::string& reason) {
    return Reply{status, "text/plain", reason + "\n"};
  };
  if (header_bytes(request) > most_header_bytes) return refuse(400, "Send fewer headers.");
  // Another site's page gives itself away by its Origin, or, having pointed its own name at this
  // address, by its Host.
  const std::string host = lower_case(request.get_header_value("Host"));
  if (request.get_header_value_count("Host") != 1 || !is_loopback(host) ||
      (request.has_header("Origin") &&
       lower_case(request.get_header_value("Origin")) != "http://" + host)) {
    return refuse(403, fmt::format("Only the page at http://{}:{}/ is served.", loopback, port));
  }
  if (request.method == "GET" || request.method == "HEAD") return std::nullopt;
  if (request.method != "POST") return refuse(405, "Use GET or POST.");
  if (!request.has_header("Content-Length") || request.has_header("Transfer-Encoding")) {
    return refuse(411, "State the Content-Length.");
  }
  const std::string length = request.get_header_value("Content-Length");
  if (std::strtoull(length.c_str(), nullptr, 10) > most_body_bytes) {
    return refuse(413, fmt::format("That is too long: send at most {} bytes.", most_body_bytes));
  }
  if (!request.get_header_value("Content-Type").starts_with("application/json") ||
      request.has_header("Content-Encoding")) {
    return refuse(415, "Send uncompressed application/json.");
  }
  return std::nullopt;
}

void send_reply(const Reply& reply, httplib::Response& response) {
  response.status = reply.status;
  // cpp-httplib would spend seconds on compressing a long solution, unless it is streamed.
  response.set_content_provider(
      reply.body.size(), reply.content_type + "; charset=utf-8",
      [body = reply.body](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        return sink.write(body.data() + offset, length);
      });
}

void guard_requests(httplib::Server& server, int port) {
  // One request from each connection, so that a refused body is never read as a request.
  server.set_keep_alive_max_count(1);
  // A client that falls silent is told so before it is cut off.
  server.set_read_timeout(ConnectionLimits::patience - std::chrono::seconds(1));
  server.set_payload_max_length(most_body_bytes);
  server.set_default_headers(
      {{"Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Cache-Control", "no-store"}});
  server.set_pre_routing_handler(
      [port](const httplib::Request& request, httplib::Response& response) {
        // Nothing here is worth sending in parts, and old versions do not check a range's ends.
        // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast)
        const_cast<httplib::Request&>(request).ranges.clear();
        const std::optional<Reply> refusal = refusal_of(request, port);
        if (!refusal) return httplib::Server::HandlerResponse::Unhandled;
        send_reply(*refusal, response);
        return httplib::Server::HandlerResponse::Handled;
      });
}

void route_requests(httplib::Server& server, const Site& site, ConnectionLimits& limits) {
  const httplib::Server::Handler answer = [&](const httplib::Request& request,
                                              httplib::Response& response) {
    limits.begin_answer(request.remote_port);
    send_reply(
        request.method == "POST" ? site.post(request.path, request.body) : site.get(request.path),
        response);
    limits.end_answer(request.remote_port);
  };
  const std::string any_short_path = ".{1,64}";
  server.Get(any_short_path, answer).Post(any_short_path, answer);
}

}  // namespace

void serve_locally(const Site& site, int port, const std::stop_token& stop) {
  httplib::Server server;
  server.new_task_queue = [] { return new httplib::ThreadPool(16); };
  int listener = -1;
  // By default a second server could share the port, and take half the requests.
  server.set_socket_options([&listener](int socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    listener = socket;
  });
  const int bound = port == 0                             ? server.bind_to_any_port(loopback)
                    : server.bind_to_port(loopback, port) ? port
                                                          : -1;
  if (bound < 0) {
    throw InputError(fmt::format(
        "port {} is in use or not allowed: choose another, or any free one with --port 0", port));
  }
  // cpp-httplib's queue of five is fewer than one browser opens at once.
  listen(listener, SOMAXCONN);
  ConnectionLimits limits(bound);
  guard_requests(server, bound);
  route_requests(server, site, limits);
  site.on_listening(bound);
  auto listening = std::async(std::launch::async, [&server] { server.listen_after_bind(); });
  bool is_closing = false;
  while (listening.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    // A stop before the server runs is lost, and a second one fails an assertion.
    if (!is_closing && stop.stop_requested() && server.is_running()) {
      is_closing = true;
      server.stop();
    }
    limits.enforce(is_closing);
    site.on_tick();
  }
  listening.get();
}

}  // namespace tilepdb::tools
