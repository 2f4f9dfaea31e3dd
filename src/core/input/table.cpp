#include "core/input/table.h"

#include <array>
#include <charconv>
#include <unordered_map>
#include <utility>

#include "core/parallel.h"

namespace jointsbm::input {
namespace {

constexpr int kEmpty = 1;
constexpr std::size_t kMostComments = 100;
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_line_end(char c) { return c == '\n' || c == '\r'; }

std::string_view trim(std::string_view cell) {
  while (!cell.empty()) {
    if (is_blank(cell.front())) {
      cell.remove_prefix(1);
    } else if (is_blank(cell.back())) {
      cell.remove_suffix(1);
    } else if (cell.size() > 1 && cell.substr(0, 2) == kNoBreakSpace) {
      cell.remove_prefix(2);
    } else if (cell.size() > 1 && cell.substr(cell.size() - 2) == kNoBreakSpace) {
      cell.remove_suffix(2);
    } else {
      break;
    }
  }
  return cell;
}

class Splitter {
 public:
  Splitter(std::string_view text, char separator, char escape)
      : text_(text), separator_(separator), escape_(escape) {
    code_of("");
  }

  TextTable split(std::size_t max_rows) {
    while (at_ < text_.size() && table_.widths.size() < max_rows) {
      skip_padding();
      if (at_comment()) {
        const std::size_t start = at_;
        while (!at_line_end()) ++at_;
        if (table_.comments.size() < kMostComments) {
          table_.comments.emplace_back(text_.substr(start, at_ - start));
        }
      } else {
        read_row();
      }
      pass_line_end();
      if (line_ % 1024 == 0) checkpoint();
    }
    return std::move(table_);
  }

 private:
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
  }
  bool at_line_end() const { return is_line_end(peek()); }
  bool at_escape() const { return peek() == escape_ && peek(1) == '"'; }
  bool at_separator() const { return separator_ == ' ' ? is_blank(peek()) : peek() == separator_; }

  // A hash that starts a word is a hashtag, or a header's first name.
  bool at_comment() const {
    const char next = peek(1);
    return peek() == '%' || (peek() == '#' && (is_blank(next) || is_line_end(next) || next == '#' ||
                                               next == '-' || next == '='));
  }

  void skip_padding() {
    while (peek() == ' ' || (peek() == '\t' && separator_ != '\t')) ++at_;
  }

  void pass_line_end() {
    at_ += peek() == '\r' && peek(1) == '\n' ? 2 : 1;
    ++line_;
  }

  // Most cells are one character or a small number, and need no hashing.
  int* slot_of(std::string_view cell) {
    if (cell.size() == 1) return &byte_codes_[static_cast<unsigned char>(cell[0])];
    if (cell.size() == 2 || cell.size() == 3) {
      std::size_t number = 0;
      const char* end = std::from_chars(cell.data(), cell.data() + cell.size(), number).ptr;
      if (end == cell.data() + cell.size() && cell[0] != '0') return &number_codes_[number];
    }
    return &codes_[std::string(cell)];
  }

  int code_of(std::string_view cell) {
    int* known = slot_of(cell);
    if (*known == 0) {
      table_.texts.emplace_back(cell);
      *known = static_cast<int>(table_.texts.size());
    }
    return *known;
  }

  std::string_view read_bare() {
    const std::size_t start = at_;
    while (!at_line_end() && !at_separator()) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string read_quoted() {
    const int first_line = line_;
    std::string cell;
    for (++at_; at_ < text_.size() && (peek() != '"' || at_escape());) {
      if (at_escape()) ++at_;
      cell += at_line_end() ? '\n' : peek();
      if (at_line_end()) {
        pass_line_end();
      } else {
        ++at_;
      }
    }
    if (at_ >= text_.size()) {
      table_.open_quote_line = first_line;
      return cell;
    }
    ++at_;
    const std::string_view rest = read_bare();
    if (!trim(rest).empty()) table_.stray_quote = true;
    return cell.append(rest);
  }

  void read_row() {
    const std::size_t first = table_.cells.size();
    const int line = line_;
    bool filled = false;
    while (true) {
      const int code = peek() == '"' ? code_of(trim(read_quoted())) : code_of(trim(read_bare()));
      table_.cells.push_back(code);
      filled = filled || code != kEmpty;
      if (at_line_end()) break;
      ++at_;
      skip_padding();
      if (separator_ == ' ' && at_line_end()) break;
    }
    if (!filled) return table_.cells.resize(first);
    table_.widths.push_back(static_cast<int>(table_.cells.size() - first));
    table_.lines.push_back(line);
  }

  std::string_view text_;
  char separator_;
  char escape_;
  std::size_t at_ = 0;
  int line_ = 1;
  TextTable table_;
  std::unordered_map<std::string, int> codes_;
  std::array<int, 256> byte_codes_{};
  std::array<int, 1000> number_codes_{};
};

}  // namespace

TextTable split_table(std::string_view text, char separator, char escape, std::size_t max_rows) {
  return Splitter(text, separator, escape).split(max_rows);
}

}  // namespace jointsbm::input
