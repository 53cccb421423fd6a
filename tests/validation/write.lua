-- Renews the tables of doc/validation.md: ./run tests/validation/write.lua
local files = require("alpaca.support.files")

local folder = arg[0]:match("^(.*)/") or "."
local page, path = dofile(folder .. "/page.lua"), folder .. "/../../doc/validation.md"
files.write(path, page.renewed(files.read(path), dofile(folder .. "/figures.lua").compute(folder)))
