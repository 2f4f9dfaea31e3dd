// Small tests of text. R's own would compile a pattern at each call, for each of thousands of
// files.
#include <R_ext/Utils.h>

#include <Rcpp/Lightest>
#include <algorithm>
#include <string>
#include <string_view>

namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view view_of(SEXP text) { return {CHAR(text), static_cast<std::size_t>(LENGTH(text))}; }

// These two take what they find from the front of `text`.
bool take_one(std::string_view& text, std::string_view choices) {
  const bool found = !text.empty() && choices.find(text.front()) != std::string_view::npos;
  if (found) text.remove_prefix(1);
  return found;
}

bool take_digits(std::string_view& text) {
  const std::size_t before = text.size();
  while (!text.empty() && is_digit(text.front())) text.remove_prefix(1);
  return text.size() < before;
}

bool is_number(std::string_view text, std::string_view marks) {
  take_one(text, "+-");
  if (text == "Inf" || text == "inf") return true;
  const bool whole = take_digits(text);
  const bool fraction = take_one(text, marks) && take_digits(text);
  if (!whole && !fraction) return false;
  if (take_one(text, "eE")) {
    take_one(text, "+-");
    if (!take_digits(text)) return false;
  }
  return text.empty();
}

template <typename Test>
bool every_byte(const Rcpp::CharacterVector& texts, const Test& test) {
  for (R_xlen_t i = 0; i < texts.size(); ++i) {
    const std::string_view text = view_of(STRING_ELT(texts, i));
    if (!std::all_of(text.begin(), text.end(), test)) return false;
  }
  return true;
}

}  // namespace

// NA where a text is not a number with one of the decimal `marks`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector parse_numbers(const Rcpp::CharacterVector& texts, const std::string& marks) {
  Rcpp::NumericVector numbers(texts.size(), NA_REAL);
  std::string plain;
  for (R_xlen_t i = 0; i < texts.size(); ++i) {
    const std::string_view text = view_of(STRING_ELT(texts, i));
    if (!is_number(text, marks)) continue;
    plain = text;
    std::replace(plain.begin(), plain.end(), ',', '.');
    char* end = nullptr;
    numbers[i] = R_strtod(plain.c_str(), &end);
  }
  return numbers;
}

// [[Rcpp::export(rng = false)]]
bool all_digits(const Rcpp::CharacterVector& texts) { return every_byte(texts, is_digit); }

// [[Rcpp::export(rng = false)]]
bool all_ascii(const Rcpp::CharacterVector& texts) {
  return every_byte(texts, [](char c) { return static_cast<unsigned char>(c) < 128; });
}

// Whether each of the `wanted` bytes is among the first so many `bytes`.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector has_bytes(const Rcpp::RawVector& bytes, const Rcpp::RawVector& wanted,
                              double first) {
  const auto size = static_cast<std::size_t>(std::min(first, static_cast<double>(bytes.size())));
  const std::string_view text(reinterpret_cast<const char*>(bytes.begin()), size);
  Rcpp::LogicalVector found(wanted.size());
  std::transform(wanted.begin(), wanted.end(), found.begin(), [&](Rbyte byte) {
    return text.find(static_cast<char>(byte)) != std::string_view::npos;
  });
  return found;
}
