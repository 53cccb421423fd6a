--- The finished items of a map, on disk (doc/formats.md). Each rank appends to a file of its own,
--- PATH for rank 0 and PATH.rankN for the others, so an item is safe as soon as it is finished.
local check = require("alpaca.check")
local native = require("alpaca.native")
local wire = require("alpaca.cluster.wire")

local checkpoint = {}

---@class alpaca.Job
---@field path string
---@field n integer
---@field seed integer

local function header_of(job)
  return ("alpaca-checkpoint 1 n=%d seed=%d\n"):format(job.n, job.seed)
end

local function files_of_other_ranks(path)
  local folder, name = path:match("^(.*/)([^/]*)$")
  local prefix, found = (name or path) .. ".rank", {}
  for _, other in ipairs(native.list_folder(folder or ".")) do
    found[#found + 1] = other:sub(1, #prefix) == prefix
        and other:find("^%d+$", #prefix + 1)
        and (folder or "") .. other
      or nil
  end
  return found
end

local function read(path, job, found)
  local bytes, header = native.read_bytes(path), header_of(job)
  if bytes:sub(1, #header) == header then
    wire.read_records(bytes:sub(#header + 1), found)
  elseif bytes:find("^alpaca%-checkpoint ") then
    check.fail(
      "the checkpoint '%s' belongs to another job: it has '%s', this one '%s'",
      path,
      bytes:match("^[ -~]*"):sub(1, 80),
      header:sub(1, -2)
    )
  elseif #bytes > 0 then
    check.fail("'%s' is not a checkpoint, and is left as it is", path)
  end
end

--- Gathers all ranks' files into the one at `job.path`. For rank 0, while no rank writes.
---@param job alpaca.Job
---@return table<integer, string> finished encoded results, by item
function checkpoint.gather(job)
  local found, others = {}, files_of_other_ranks(job.path)
  if native.file_kind(job.path) then
    read(job.path, job, found)
  end
  for _, path in ipairs(others) do
    read(path, job, found)
  end
  native.write_file(job.path, header_of(job) .. wire.records(found))
  for _, path in ipairs(others) do
    os.remove(path)
  end
  return found
end

--- This rank's file, to append records to.
---@param job alpaca.Job
---@param rank integer
---@return file*
function checkpoint.open(job, rank)
  local path = rank == 0 and job.path or ("%s.rank%d"):format(job.path, rank)
  if rank > 0 then
    native.write_file(path, header_of(job))
  end
  local file, cause = io.open(path, "ab")
  return file or check.fail("cannot write the checkpoint: %s", cause)
end

return checkpoint
