---@meta
--- What is written in C, for editors and for help(). This file is never run.

--- An N-dimensional array of real numbers, complex numbers or couplings. It broadcasts as in NumPy
--- under + - * / ^. `a[i][j]` reads and writes, from 1; `#a` is the length of the first axis.
--- A function that takes an array first is also its method: `a:sum(1)` is `alpaca.sum(a, 1)`.
---@class alpaca.Array: alpaca.Arrays
---@field shape integer[]
---@field [integer] any
---@operator add: alpaca.Array
---@operator sub: alpaca.Array
---@operator mul: alpaca.Array
---@operator div: alpaca.Array
---@operator pow: alpaca.Array
---@operator unm: alpaca.Array
---@operator band: alpaca.Array
---@operator bor: alpaca.Array
---@operator bnot: alpaca.Array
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

---@type alpaca
alpaca = require("alpaca")

return Array
