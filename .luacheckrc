std = "lua54"
max_line_length = 120
include_files = { "lua/**/*.lua", "tests/**/*.lua", "examples/**/*.lua", ".luacheckrc" }

files["examples"] = { read_globals = { "alpaca" } }
files["tests"] = { read_globals = { "alpaca" } }
files["lua/alpaca/meta"] = { globals = { "alpaca" }, unused_args = false }
