/* HEPData's tables in YAML and JSON: as they are submitted, and as its site serves them. */
#pragma once

#include "base/json.h"
#include "curves/blocks.h"

/* Whether the text is meant as YAML or JSON, and not as columns. */
bool is_structured(const char *text);

/* Makes one block, with the columns of HEPData's CSV. The sheet points into *tree. The caller frees
 * all three in either case. */
bool hepdata_parse(const char *text, cJSON **tree, struct sheet *sheet, struct blocks *blocks,
                   struct error *error);
