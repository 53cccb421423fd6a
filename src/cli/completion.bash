# Bash completion for alpaca. Models and sectors are asked of the program.
# shellcheck shell=bash

_alpaca_listed() {
  "$1" list "$2" 2>/dev/null | awk 'NR > 1 { print $1 }'
}

# Takes the candidates from standard input; bash 3.2 has no mapfile.
_alpaca_offer() {
  local line
  COMPREPLY=()
  while IFS= read -r line; do COMPREPLY+=("$line"); done
}

_alpaca() {
  local program=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]} words
  if ((COMP_CWORD == 1)); then
    words="exclude decays point list data kernel -e -i --threads --version --help"
    _alpaca_offer < <(compgen -W "$words" -- "$word"; compgen -d -S / -- "$word";
      compgen -f -X '!*.lua' -- "$word")
    [[ ${COMPREPLY[*]} == */ ]] && compopt -o nospace 2>/dev/null
    return 0
  fi
  case $command,$previous,$word in
    list,*,-*) words="--measurements --help" ;;
    list,list,*) words="models processes measurements sectors" ;;
    data,data,*) words="install status" ;;
    kernel,kernel,*) words="install" ;;
    kernel,*,-*) words="--user --prefix --help" ;;
    data,*,-*) words="--from --help" ;;
    exclude,*,-*) words="--ma --fa --sectors --measurements --statistic --cl --projections --no-unchecked --hadronic-model
      --conventions --y --group --mass-unit --overlay -o --help" ;;
    decays,*,-*) words="--ma --fa --hadronic-model --conventions -o --help" ;;
    point,*,-*) words="--ma --fa --sectors --measurements --statistic --cl --projections --no-unchecked --hadronic-model
      --conventions --json --help" ;;
    *,--statistic,*) words="ratio likelihood chi2" ;;
    *,--y,*) words="1/fa fa g_agg g_ae g_amu g_ap g_an" ;;
    *,--group,*) words="sector experiment measurement family" ;;
    *,--mass-unit,*) words="eV keV MeV GeV" ;;
    *,--cl,*) words="0.9 0.95 published" ;;
    *,--hadronic-model,*) words="chiral resonant alpaca" ;;
    *,--conventions,*) words="default alpaca-1.1" ;;
    *,--sectors,*) words=$(_alpaca_listed "$program" sectors) ;;
    exclude,exclude,* | decays,decays,* | point,point,*) words=$(_alpaca_listed "$program" models) ;;
  esac
  _alpaca_offer < <(compgen -W "$words" -- "$word")
}

# Where nothing else fits, file names are completed.
complete -o default -F _alpaca alpaca
