--- The LaTeX report of the measurements behind a χ² result.
local bibtex = require("alpaca.biblio.bibtex")
local catalogue = require("alpaca.catalogue")
local native = require("alpaca.native")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.tables")
local tex = require("alpaca.tex")

local report = {}

local DOCUMENT <const> = [[
\documentclass{article}
\usepackage{longtable}
\begin{document}
\section*{Measurements used}
Compared with the predictions by alpaca %s, following ALPaca (arXiv:2508.08354).

\begin{longtable}{lll}
Observable & Experiment & References \\ \hline \endhead
%s
\end{longtable}

\bibliographystyle{unsrt}
\bibliography{\jobname}
\end{document}
]]

local COMMANDS <const> = {}
for name, letter in pairs(tex.GREEK) do
  COMMANDS[letter] = "$\\" .. name .. "$"
end

-- pdflatex knows the accented letters of Latin-1; any other character is shown by its number.
local function typesettable(text)
  return (
    tex.escape(text):gsub("[\0-\31\127-\255][\128-\191]*", function(character)
      local code = utf8.len(character) == 1 and utf8.codepoint(character) or 0xFFFD
      local accented = code >= 0xC0 and code <= 0xFF and not ("ÐÞðþ"):find(character, 1, true)
      return COMMANDS[character] or (accented and character) or ("[U+%04X]"):format(code)
    end)
  )
end

--- Writes STEM.tex and STEM.bib.
---@param entries alpaca.Entry[]
---@param stem string
function report.write(entries, stem)
  local keys = {}
  local rows = tables.map(entries, function(entry)
    local own = catalogue.keys_of(entry)
    keys = tables.joined(keys, own)
    return ("%s & {%s} & %s \\\\"):format(
      results.description_of(entry).tex,
      typesettable(entry.experiment),
      #own > 0 and ("\\cite{%s}"):format(table.concat(own, ",")) or ""
    )
  end)
  stem = stem:gsub("%.tex$", "")
  bibtex.write(tables.keys(tables.set(keys)), stem .. ".bib")
  native.write_file(stem .. ".tex", DOCUMENT:format(native.version, table.concat(rows, "\n")))
end

return report
