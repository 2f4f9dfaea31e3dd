// Cuts delimited text into cells, and interprets none of them.
#ifndef JOINTSBM_CORE_INPUT_TABLE_H
#define JOINTSBM_CORE_INPUT_TABLE_H

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace jointsbm::input {

// Cells are codes for their texts, since ids and the entries of a matrix repeat so often.
struct TextTable {
  std::vector<std::string> texts;     // The first is the empty text.
  std::vector<int> cells;             // Row after row; each is a position in `texts`, from 1.
  std::vector<int> widths;            // The cells in each row.
  std::vector<int> lines;             // Where each row starts, from 1.
  std::vector<std::string> comments;  // The first hundred.
  int open_quote_line = 0;            // Where a quote starts that never ends, if one does.
  bool stray_quote = false;           // Whether a cell goes on after its closing quote.
};

// `text` is UTF-8, and a space as `separator` stands for any run of blanks. Trims the cells, and
// leaves out empty rows and comments. Stops after `max_rows`. A quote within quotes follows
// `escape`, which is a quote in CSV and a backslash from write.table().
TextTable split_table(std::string_view text, char separator, char escape, std::size_t max_rows);

}  // namespace jointsbm::input

#endif
