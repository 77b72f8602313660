# Prints the commands in the `sh` blocks of a Markdown file, one a line, each after the number of its block and its
# pace: "slow" where the line before the block is <!-- slow -->, and otherwise "quick".
/^```/ {
    inside = /^```(sh|bash|shell)$/
    if (inside) {
        block++
        pace = previous == "<!-- slow -->" ? "slow" : "quick"
    }
    next
}
inside && /\\$/ { command = command substr($0, 1, length($0) - 1); next }
inside && !/^ *(#|$)/ { print block, pace, command $0; command = "" }
/./ { previous = $0 }
