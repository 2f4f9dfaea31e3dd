// Cuts delimited text into cells, and interprets none of them.
#ifndef JOINTSBM_CORE_INPUT_TABLE_H
#define JOINTSBM_CORE_INPUT_TABLE_H

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace jointsbm::input {

// UTF-8 text. A space as `separator` stands for any run of blanks. A quote within quotes follows
// `escape`, which is a quote in CSV and a backslash from write.table().
struct Delimited {
  std::string_view text;
  char separator = ',';
  char escape = '"';
};

// Cells are codes for their texts, since ids and the entries of a matrix repeat so often.
struct TextTable {
  std::vector<std::string> texts;     // The first is the empty text.
  std::vector<int> cells;             // Row after row; each is a position in `texts`, from 1.
  std::vector<int> widths;            // The cells in each row.
  std::vector<int> lines;             // Where each row starts, from 1.
  std::vector<std::string> comments;  // The first hundred.
  int open_quote_line = 0;            // Where a quote starts that never ends, if one does.
  bool stray_quote = false;           // Whether a cell goes on after its closing quote.
  bool overflows = false;             // Whether it stopped at `max_cells`.
};

// Trims the cells, and leaves out empty rows and comments. Stops after `max_rows`.
TextTable split_table(const Delimited& source, std::size_t max_rows, std::size_t max_cells);

// Where a column goes: as codes, or as numbers, with NaN for NA. Either has room for every line.
struct Column {
  int* codes = nullptr;
  double* numbers = nullptr;
};

struct Columns {
  std::vector<std::string> texts;
  std::size_t n_rows = 0;  // 0 if the table is not regular.
};

// As split_table(), from `first_line` on, for a long table whose every row fills the `columns`.
Columns split_columns(const Delimited& source, int first_line, const std::vector<Column>& columns);

// Lines end in \n, \r\n or \r.
std::size_t count_lines(std::string_view text);

}  // namespace jointsbm::input

#endif
