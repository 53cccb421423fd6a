--- The finished items of a map, on disk (doc/clusters.md). Each rank appends to a file of its own,
--- PATH for rank 0 and PATH.rankN for the others, so an item is safe as soon as it is finished.
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local records = require("alpaca.cluster.records")
local tables = require("alpaca.support.tables")

local checkpoint = {}

local VERSION <const> = "2"
local MIXED <const> = "mixed" -- the physics of a file that took over items of another

---@class alpaca.Job
---@field n integer
---@field seed integer
---@field identity string what must agree between ranks, and between a job and its checkpoint
---@field physics string what computes its items
---@field path? string

local function header_of(job)
  return ("alpaca-checkpoint %s %s physics=%s\n"):format(VERSION, job.identity, job.physics)
end

--- The revision of this program's physics and the checksum of its data, as one word.
---@return string
function checkpoint.physics()
  local origin = native.origin()
  return ("%d:%s"):format(origin.physics, origin.data)
end

local function files_of_other_ranks(path)
  local folder, name = path:match("^(.-)([^/]*)$")
  local prefix = name .. ".rank"
  return tables.map(native.list_folder(folder == "" and "." or folder), function(other)
    return other:sub(1, #prefix) == prefix and other:find("^%d+$", #prefix + 1) and folder .. other
  end)
end

-- Not through native.read_bytes, whose limit on the size a large ensemble would pass.
-- Gives the physics that made the file's items, if it has any.
local function read(path, job, finished)
  local file <close>, cause = io.open(path, "rb")
  local bytes = file and file:read("a")
  if not bytes then
    check.fail("cannot read the checkpoint %s", cause or ("'%s'"):format(path))
  end
  local version, header, start = bytes:match("^alpaca%-checkpoint (%d+) ([ -~]*)\n()")
  local identity, physics = (header or ""):match("^(.*) physics=(%S+)$")
  identity = identity or header
  if bytes == "" then
    return
  elseif not version then
    check.fail("'%s' is not a checkpoint, and is left as it is", path)
  elseif version ~= "1" and version ~= VERSION then
    check.fail(
      "the checkpoint '%s' has version %s; this alpaca reads versions 1 and %s",
      path,
      version,
      VERSION
    )
  elseif identity ~= job.identity then
    check.fail(
      "the checkpoint '%s' belongs to another job: it has %s, this one %s",
      path,
      identity,
      job.identity
    )
  elseif not records.read(bytes:sub(start), finished) then
    check.warn("the checkpoint '%s' is damaged; the items that it lost are computed again", path)
  end
  return start <= #bytes and (physics or "unknown") or nil
end

--- What all ranks' files hold. If other physics made any of it, that is said, and the job is marked
--- so that its checkpoint never passes for one of this physics.
---@param job alpaca.Job
---@return alpaca.Finished
function checkpoint.load(job)
  local finished, foreign = records.none(), false
  local paths = { native.file_kind(job.path) and job.path }
  for _, path in ipairs(tables.joined(paths, files_of_other_ranks(job.path))) do
    foreign = (read(path, job, finished) or job.physics) ~= job.physics or foreign
  end
  if foreign then
    job.physics = MIXED
    check.warn(
      "the checkpoint '%s' holds items that another version of the physics or the data computed; "
        .. "they are used as they are, so delete it to compute all anew",
      job.path
    )
  end
  return finished
end

--- Replaces all ranks' files by the one at `job.path`. For rank 0, while no rank writes.
---@param job alpaca.Job
---@param bytes string records
function checkpoint.save(job, bytes)
  native.write_file(job.path, header_of(job) .. bytes)
  for _, path in ipairs(files_of_other_ranks(job.path)) do
    os.remove(path)
  end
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
  return file or check.fail("cannot write the checkpoint %s", cause)
end

--- Hands records to the operating system at once, so that they outlive this process.
---@param file file*
---@param bytes string
function checkpoint.append(file, bytes)
  files.append(file, bytes, "write the checkpoint")
end

return checkpoint
