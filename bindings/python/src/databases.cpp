#include <cstdint>

#include "job.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/preset.hpp"
#include "tilepdb/tune.hpp"

namespace tilepdb::python {
namespace {

nb::dict info_of(const DatabaseInfo& info) {
  nb::list tables;
  for (const TableInfo& table : info.tables)
    tables.append(nb::make_tuple(table.tiles, table.entries, table.bytes, table.histogram));
  nb::dict fields;
  fields["id"] = info.id;
  fields["format_version"] = info.format_version;
  fields["bytes"] = info.bytes;
  fields["goal"] = raw_of(info.spec.goal);
  fields["metric"] = text_of(to_string(info.spec.metric));
  fields["kind"] = text_of(to_string(info.spec.kind));
  fields["classic"] = info.spec.classic;
  fields["encoding"] = text_of(to_string(info.spec.encoding.value()));
  fields["partitions"] = info.spec.partitions;
  fields["tables"] = tables;
  return fields;
}

nb::object open_file(const nb::bytes& name, const std::string& verify) {
  const auto when =
      static_cast<Verify>(index_of("time to verify", verify, {"always", "first", "never"}));
  return job_of(0, [path = path_of(name), when](const JobControl& control, Mailbox&) -> Result {
    const Database database = open_any(path, {.verify = when, .control = control});
    return [database] { return nb::cast(database, nb::rv_policy::copy); };
  });
}

nb::object verify_file(const Database& database, bool deep, int threads) {
  return job_of(threads, [=](const JobControl& control, Mailbox&) {
    database.verify(control);
    if (deep) verify_deep(database, {.control = control});
    return Result();
  });
}

nb::object build_file(const nb::bytes& name, const RawBoard& goal,
                      const std::optional<nb::bytes>& preset,
                      const std::vector<Partition>& partitions,
                      const std::optional<std::string>& kind, bool classic,
                      const std::optional<std::string>& encoding, const std::string& metric,
                      std::uint64_t memory, const nb::bytes& checkpoint,
                      std::optional<double> checkpoint_every, int threads) {
  SpecRequest request{
      .spec = {.goal = board_of(goal), .partitions = partitions, .classic = classic}};
  if (preset) request.preset = preset->c_str();
  if (kind) request.kind = choice_of("kind", *kind, Kind::full);
  if (encoding) request.spec.encoding = choice_of("encoding", *encoding, Encoding::trit);
  request.spec.metric = metric_of(metric);
  const BuildOptions given{memory, {}, path_of(checkpoint), seconds_of(checkpoint_every)};
  const std::filesystem::path path = path_of(name);
  return job_of(threads, [=](const JobControl& control, Mailbox&) {
    BuildOptions options = given;
    options.control = control;
    const Spec spec = resolve_spec(request, options);
    (path.extension() == ".zst" ? build_packed : build)(spec, path, options);
    return Result();
  });
}

nb::object tune(const RawBoard& goal, std::uint64_t memory, std::uint64_t seed, int threads) {
  return job_of(threads, [=](const JobControl& control, Mailbox&) -> Result {
    const std::string text = to_string(tune_preset(board_of(goal), {memory, seed, control}));
    return [text] { return text_of(text); };
  });
}

nb::object pack_file(const nb::bytes& source, const nb::bytes& target, int level, int threads) {
  return job_of(threads, [from = path_of(source), to = path_of(target), level](
                             const JobControl& control, Mailbox&) {
    pack(from, to, {level, control});
    return Result();
  });
}

nb::object unpack_file(const nb::bytes& source, const nb::bytes& target, int threads) {
  return job_of(
      threads, [from = path_of(source), to = path_of(target)](const JobControl& control, Mailbox&) {
        unpack(from, to, control);
        return Result();
      });
}

}  // namespace

void add_databases(nb::module_& module) {
  nb::class_<Database>(module, "Database")
      .def("info", [](const Database& database) { return info_of(database.info()); })
      .def("verify", verify_file, "deep"_a, "threads"_a);
  module.def("open_database", open_file, "path"_a, "verify"_a);
  module.def(
      "describe", [](const nb::bytes& name) { return info_of(describe(path_of(name))); }, "path"_a);
  module.def("build", build_file, "path"_a, "goal"_a, "preset"_a.none(), "partitions"_a,
             "kind"_a.none(), "classic"_a, "encoding"_a.none(), "metric"_a, "memory"_a,
             "checkpoint"_a, "checkpoint_every"_a.none(), "threads"_a);
  module.def("tune", tune, "goal"_a, "memory"_a, "seed"_a, "threads"_a);
  module.def("pack", pack_file, "source"_a, "target"_a, "level"_a, "threads"_a);
  module.def("unpack", unpack_file, "source"_a, "target"_a, "threads"_a);
  module.def("guard_against_truncation", guard_against_truncation);
}

}  // namespace tilepdb::python
