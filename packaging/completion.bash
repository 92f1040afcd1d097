# shellcheck shell=bash
# Completion for gridcon and gridcond, which list their own words.

_gridcon() {
    mapfile -t COMPREPLY < <("$1" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
    if [ "${COMPREPLY[0]-}" = :files ]; then
        COMPREPLY=()
        compopt -o default
    fi
}

complete -F _gridcon gridcon gridcond
