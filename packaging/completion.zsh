#compdef gridcon gridcond
# The programs list their own words.

local -a choices
choices=(${(f)"$(${~words[1]} --complete "${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
if [[ ${choices[1]} == :files ]]; then
    _files
else
    compadd -a choices
fi
