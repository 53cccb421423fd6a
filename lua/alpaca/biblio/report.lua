--- The LaTeX report of the measurements behind a χ² result.
local bibtex = require("alpaca.biblio.bibtex")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")

local report = {}

local DOCUMENT <const> = [[
\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\begin{document}
\section*{Measurements used}
Compared with the predictions by alpaca %s, following ALPaca (arXiv:2508.08354).

\small
\begin{longtable}{l>{\raggedright}p{0.2\textwidth}>{\raggedright\arraybackslash}p{0.41\textwidth}}
Observable & Experiment & References \\ \hline \endhead
%s
\end{longtable}
\normalsize

\bibliographystyle{unsrt}
\bibliography{\jobname}
\end{document}
]]

-- Characters that the default font lacks, or has in another place.
local COMMANDS <const> = {
  ['"'] = [[\texttt{\char34}]],
  ["`"] = [[\texttt{\char18}]],
  ["–"] = "--",
  ["—"] = "---",
  ["×"] = [[$\times$]],
  ["→"] = [[$\to$]],
}
for name, letter in pairs(tex.GREEK) do
  COMMANDS[letter] = "$\\" .. name .. "$"
end

-- pdflatex knows the accented letters of Latin-1; any other character is shown by its number.
local function typesettable(text)
  return (
    tex.escape(text):gsub('["`\0-\31\127-\255][\128-\191]*', function(character)
      local code = utf8.len(character) == 1 and utf8.codepoint(character) or 0xFFFD
      local accented = code >= 0xC0 and code <= 0xFF and not ("ÐÞðþ"):find(character, 1, true)
      return COMMANDS[character] or (accented and character) or ("[U+%04X]"):format(code)
    end)
  )
end

local function row_of(entry)
  -- The key is shown too, since without an entry its citation is only a question mark.
  local references = tables.map(catalogue.keys_of(entry), function(key)
    return ("%s~\\cite{%s}"):format(tex.escape(key), key)
  end)
  return ("%s & {%s} & %s \\\\"):format(
    results.description_of(entry).tex,
    typesettable(entry.experiment),
    table.concat(references, ", ")
  )
end

--- Writes STEM.tex and STEM.bib.
---@param entries alpaca.Entry[]
---@param stem string
---@return boolean complete whether STEM.bib is
function report.write(entries, stem)
  stem = stem:gsub("%.tex$", "")
  local name = stem:match("[^/]*$")
  check.that(name ~= "", stem, "filename", "the name of a file")
  local keys = {}
  for _, entry in ipairs(entries) do
    keys = tables.joined(keys, catalogue.keys_of(entry))
  end
  local complete = bibtex.write(tables.distinct(keys), stem .. ".bib")
  native.write_file(
    stem .. ".tex",
    DOCUMENT:format(native.version, table.concat(tables.map(entries, row_of), "\n"))
  )
  if name:find("[%s,]") then
    check.warn("BibTeX takes no blank or comma in a name: rename '%s.tex' and its .bib file", stem)
  end
  return complete
end

return report
