std = "lua54"
max_line_length = 120
include_files = { "lua", "tests", "examples", ".luacheckrc" }

files["examples"] = { read_globals = { "alpaca" } }
files["tests"] = { read_globals = { "alpaca" } }
