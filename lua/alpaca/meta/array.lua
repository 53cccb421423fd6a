---@meta
--- What is written in C, for editors and for help(). This file is never run.

--- An N-dimensional array of real numbers, complex numbers or couplings. It broadcasts as in NumPy
--- under + - * / ^. `a[i][j]` reads and writes, from 1; `#a` is the length of the first axis.
---@class alpaca.Array
---@field shape integer[]
---@field [integer] any
---@operator add: alpaca.Array
---@operator sub: alpaca.Array
---@operator mul: alpaca.Array
---@operator div: alpaca.Array
---@operator pow: alpaca.Array
---@operator unm: alpaca.Array
---@operator len: integer
local Array = {}

--- The array of f(item), which may be numbers or couplings.
---@param f fun(item: any): any
---@return alpaca.Array
---@usage alpaca.linspace(1, 3, 3):map(math.exp)
function Array:map(f) end

--- The items as nested lists.
---@return table
---@usage alpaca.eye(2):totable()
function Array:totable() end

--- The least item; NaN if any item is.
---@return number
---@usage alpaca.array({ 3, 1, 2 }):min()
function Array:min() end

--- The greatest item; NaN if any item is.
---@return number
---@usage alpaca.array({ 3, 1, 2 }):max()
function Array:max() end

---@type alpaca
alpaca = require("alpaca")

return Array
