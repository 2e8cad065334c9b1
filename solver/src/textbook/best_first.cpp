#include "textbook/bucket_queue.hpp"
#include "textbook/searches.hpp"

namespace tilepdb::detail {
namespace {

class BestFirst {
 public:
  BestFirst(const Task& task, const Evaluator& evaluator)
      : task_(task),
        evaluator_(evaluator),
        cost_weight_(parts(task.options.cost_weight)),
        weight_(parts(task.options.weight)),
        // With a consistent heuristic the promise on the length holds without reopening.
        reopens_(cost_weight_ > 0 && !evaluator.is_consistent()),
        state_size_(evaluator.state_size()),
        successors_(task.start.size()),
        board_(task.start),
        store_(board_, task.monitor),
        states_(task.monitor, state_size_),
        open_(task.options.tie_break, task.monitor),
        batch_(evaluator.make_batch()),
        // With weights, a child often comes before the nodes that tie with its parent.
        expands_ties_together_(evaluator.gains_from_batches() && cost_weight_ == weight_),
        child_keys_(StepBatch::capacity * board_.key().size()),
        child_states_(StepBatch::capacity * state_size_) {}

  void run() {
    const PackedBoard goal(task_.puzzle.goal());
    open_.push(priority(0, evaluator_.start(board_.tiles(), new_state())), 0);
    for (std::int64_t highest = 0;; queue_children()) {
      if (open_.least_priority() > highest) prove(highest = open_.least_priority());
      if (!expand_ties(goal)) break;
    }
    task_.solution.moves = store_.path_to(goal);
  }

 private:
  /// The weight and the estimate are each rounded down to these parts of one. That keeps an
  /// estimate consistent and every priority exact, so no rounding can break the promise on the
  /// length.
  static constexpr std::int64_t resolution = 256;

  static std::int64_t parts(double value) { return static_cast<std::int64_t>(value * resolution); }

  std::int64_t priority(int depth, double estimate) const {
    return cost_weight_ * resolution * depth + weight_ * parts(estimate);
  }

  // Some node of a shortest solution is always open, and both weights are at most the larger.
  void prove(std::int64_t least_priority) const {
    if (!is_admissible(task_.options.heuristic)) return;
    task_.prove(static_cast<double>(least_priority) /
                static_cast<double>(resolution * std::max(cost_weight_, weight_)));
  }

  Distance* new_state() { return state_size_ > 0 ? states_.append() : nullptr; }
  Distance* state_of(Node node) const { return state_size_ > 0 ? states_.row(node) : nullptr; }

  /// Expands some nodes of the least priority, and returns false if it meets the goal. A small
  /// search takes one at a time, since it would be over sooner if it went deep at once.
  bool expand_ties(const PackedBoard& goal) {
    constexpr std::uint64_t nodes_per_parent = 64;
    const std::uint64_t most = StepBatch::capacity / all_moves.size();
    const std::int64_t least = open_.least_priority();
    std::uint64_t left =
        expands_ties_together_ ? std::min(most, 1 + task_.solution.expanded / nodes_per_parent) : 1;
    while (left > 0 && !open_.empty() && open_.least_priority() == least) {
      const Node node = open_.pop();
      // A node that was reached again by a shorter way is queued twice.
      if (store_.mark(node).closed != 0) continue;
      if (goal.has_key(store_.key(node))) return false;
      expand(node);
      --left;
    }
    return true;
  }

  // The children are stored only once they have their estimates, by when their slots of the hash
  // table have been fetched.
  void expand(Node node) {
    Mark mark = store_.mark(node);
    mark.closed = 1;
    store_.mark(node) = mark;
    if (mark.depth == Mark::max_depth) throw Interruption{Status::out_of_memory};
    board_.load(store_.key(node));
    const int blank = board_.blank();
    const double estimate = state_size_ == 0 ? evaluator_.start(board_.tiles(), nullptr) : 0;
    batch_->set_parent(board_.tiles(), estimate, state_of(node));
    const auto steps = successors_.from(blank, mark.last_move());
    for (const Successors::Step step : steps) {
      const Slide slide = board_.move_blank(step.cell);
      const std::span<const std::uint64_t> key = board_.key();
      child_keys_[child_count_ * key.size()] = key[0];
      for (std::size_t word = 1; word < key.size(); ++word)
        child_keys_[child_count_ * key.size() + word] = key[word];
      children_[child_count_] = {store_.announce(key), Mark::reached(mark.depth + 1, step.move)};
      batch_->add(board_.tiles(), slide, child_states_.data() + child_count_++ * state_size_);
      board_.move_blank(blank);
    }
    task_.count_expansion(mark.depth, steps.size(), store_.size());
  }

  void queue_children() {
    const std::span<const double> estimates = batch_->finish();
    const std::size_t words = board_.key().size();
    for (std::size_t index = 0; index < estimates.size(); ++index) {
      const auto [hash, way] = children_[index];
      const auto [child, is_new] = store_.insert({&child_keys_[index * words], words}, hash, way);
      if (is_new && state_size_ > 0) {
        std::copy_n(&child_states_[index * state_size_], state_size_, states_.append());
      } else if (!is_new) {
        Mark& known = store_.mark(child);
        if (way.depth >= known.depth || (known.closed != 0 && !reopens_)) continue;
        known = way;
      }
      open_.push(priority(way.depth, estimates[index]), child);
    }
    child_count_ = 0;
    task_.solution.peak_nodes = store_.size();
  }

  const Task& task_;
  const Evaluator& evaluator_;
  std::int64_t cost_weight_;
  std::int64_t weight_;
  bool reopens_;
  std::size_t state_size_;
  Successors successors_;
  PackedBoard board_;
  StateStore store_;
  /// The evaluator's state for each node.
  ChunkedArray<Distance> states_;
  BucketQueue open_;
  std::unique_ptr<StepBatch> batch_;
  bool expands_ties_together_;

  /// The children that wait in the batch.
  struct Child {
    std::uint64_t hash;
    Mark way;
  };
  std::size_t child_count_ = 0;
  std::array<Child, StepBatch::capacity> children_{};
  std::vector<std::uint64_t> child_keys_;
  std::vector<Distance> child_states_;
};

}  // namespace

void best_first(const Task& task, const Evaluator& evaluator) { BestFirst(task, evaluator).run(); }

}  // namespace tilepdb::detail
