# Writes csdp-answers.json: random SDPA files with the optimum that CSDP finds for each.
import json, random, re, subprocess, tempfile

def problem(seed, variables, sizes, density):
    """Feasible at x = 0, and bounded since c comes from a positive definite dual point."""
    draw = random.Random(seed)
    lines, c = [], [0] * variables
    for block, size in enumerate(sizes, 1):
        for i in range(1, abs(size) + 1):
            lines.append(f'0 {block} {i} {i} {-draw.randint(1, 9)}')
            for k in range(variables):
                for j in range(i, max(size, i) + 1):
                    if draw.random() < density:
                        value = draw.choice([-3, -2, -1, 1, 2, 3])
                        c[k] += value * (i == j)
                        lines.append(f'{k + 1} {block} {i} {j} {value}')
    return '\n'.join([str(variables), str(len(sizes)), ' '.join(map(str, sizes)), ' '.join(map(str, c)), *lines, ''])

answers = []
for shape in [(1, 4, [3], 0.8), (2, 9, [5, 4, -6], 0.3), (3, 20, [23], 0.03), (4, 8, [2] * 6 + [-10], 0.4)]:
    with tempfile.NamedTemporaryFile('w') as file:
        file.write(text := problem(*shape))
        file.flush()
        output = subprocess.run(['csdp', file.name], capture_output=True, text=True, check=True).stdout
    answers.append({'objective': float(re.search(r'Dual objective value: (\S+)', output)[1]), 'text': text})
json.dump(answers, open('csdp-answers.json', 'w'))
