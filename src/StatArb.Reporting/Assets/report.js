// Draws the charts that Chart.cs describes, and works the menus. The root element has data-drawn while nothing is left to draw.
(() => {
  'use strict';
  const { axes, charts } = JSON.parse(document.getElementById('chart-data').textContent);
  const style = getComputedStyle(document.documentElement);
  const [ink, muted, rule] = ['--ink', '--muted', '--rule'].map(name => style.getPropertyValue(name).trim());
  const [gain, loss] = ['#2b7bba', '#c8553d'];

  // plotly.js reads tags and entities in every label, so each name passes through here.
  const text = name => name.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;');
  const labels = series => axes[series.x].map(text);
  const axis = (title, more) => ({
    title: { text: title ?? '', standoff: 8, font: { size: 12 } }, automargin: true, gridcolor: rule, zerolinecolor: '#9aa3af', ...more,
  });
  const categories = title => axis(title, { type: 'category', showgrid: false, ticks: '', fixedrange: true });
  const values = (chart, more) => axis(chart.yTitle, { tickformat: chart.format.includes('%') ? ',~%' : ',~g', hoverformat: chart.format, ...more });

  function lines(chart) {
    const width = chart.kind === 'Lines' ? 1.1 : 1.6;
    const data = chart.series.map(series => ({
      type: 'scatter',
      name: text(series.name),
      x: axes[series.x],
      y: series.y,
      mode: series.style === 'Cross' || series.y.length === 1 ? 'markers' : 'lines',
      marker: series.style === 'Cross' ? { symbol: 'x', size: 11, color: series.color } : { color: series.color },
      line: { color: series.color, width: series.style === 'Faint' ? 0.8 : width },
      opacity: series.style === 'Faint' ? 0.4 : 1,
    }));
    const crowded = chart.series.some(series => series.style === 'Faint');
    return {
      data,
      layout: {
        hovermode: crowded ? 'closest' : 'x unified',
        xaxis: axis(chart.xTitle, { type: 'date', showgrid: false, hoverformat: '%Y-%m-%d' }),
        yaxis: values(chart, { rangemode: 'tozero' }),
      },
    };
  }

  function wealth(chart) {
    const { data, layout } = lines(chart);
    const levels = chart.series.flatMap(series => series.y).filter(level => level > 0);
    const decades = Math.log10(levels.reduce((a, b) => Math.max(a, b), 1) / levels.reduce((a, b) => Math.min(a, b), 1));

    // Left alone, plotly.js labels every digit of a decade, and the labels collide.
    const tickvals = [0.01, 0.1, 1, 10].flatMap(decade => [1, 1.5, 2, 3, 5, 7].map(step => decade * step));
    let ticks = {};
    if (decades >= 1.5) {
      ticks = { dtick: decades < 3 ? 'D2' : Math.ceil(decades / 8) };
    } else if (decades >= 0.8) {
      ticks = { tickvals };
    }
    return { data, layout: { ...layout, yaxis: values(chart, { type: 'log', ...ticks }) } };
  }

  function shading({ shade }) {
    const look = { type: 'rect', layer: 'below', fillcolor: 'rgba(240,165,60,0.18)', line: { width: 0 } };
    return shade ? [{ ...look, yref: 'paper', x0: shade[0], x1: shade[1], y0: 0, y1: 1 }] : [];
  }

  function basket(chart) {
    const { data, layout } = lines(chart);
    const panel = (yTitle, domain) => values({ ...chart, yTitle }, { domain, rangemode: 'tozero', automargin: false });
    return {
      data: data.map((trace, i) => ({
        ...trace, line: { ...trace.line, width: 1.1 }, yaxis: chart.series[i].isBelow ? 'y2' : 'y',
      })),
      layout: {
        ...layout,
        margin: { l: 56, r: 8, t: 8, b: 8 },
        hoversubplots: 'axis',
        grid: { rows: 2, columns: 1 },
        xaxis: { ...layout.xaxis, anchor: 'y2' },
        yaxis: panel('spread', [0.48, 1]),
        yaxis2: panel('weight', [0, 0.42]),
        shapes: shading(chart),
      },
    };
  }

  function spread(chart) {
    const { data, layout } = lines(chart);
    const reach = Math.max(4, ...chart.series[0].y.map(Math.abs)) * 1.05;
    return {
      data: data.map(trace => ({ ...trace, line: { ...trace.line, width: 1.1 }, hovertemplate: '%{x}: %{y}<extra></extra>' })),
      layout: {
        hovermode: 'closest',
        dragmode: false,
        margin: { l: 24, r: 4, t: 4, b: 20 },
        font: { family: style.fontFamily, size: 10, color: muted },
        xaxis: { ...layout.xaxis, nticks: 3, tickangle: 0, automargin: false },
        yaxis: values(chart, { range: [-reach, reach], nticks: 5, automargin: false }),
        shapes: shading(chart),
      },
    };
  }

  const bars = (chart, width) => ({
    data: chart.series.map(series => ({
      type: 'bar',
      name: text(series.name),
      x: labels(series).map(label => label.replace(', ', ',<br>').replace('–', width < 420 ? '–<br>' : '–')),
      y: series.y,
      marker: { color: series.color },
      error_y: series.error ? { array: series.error, color: ink, thickness: 1, width: 0 } : {},
    })),
    layout: {
      hovermode: 'x unified',
      dragmode: false,
      xaxis: { ...categories(chart.xTitle), tickfont: { size: width < 420 ? 10 : 12 } },
      yaxis: values(chart),
    },
  });

  const ranking = ({ series: [series], format }) => ({
    data: [{
      type: 'bar',
      orientation: 'h',
      x: series.y,
      y: labels(series),
      marker: { color: series.y.map(value => (value < 0 ? loss : gain)) },
      hovertemplate: '%{y}: %{x}<extra></extra>',
    }],
    layout: {
      dragmode: false,
      xaxis: values({ format }),
      yaxis: { ...categories(), autorange: 'reversed', dtick: 1, ticksuffix: ' ' },
    },
  });

  function dots(chart, width) {
    const rows = labels(chart.series[0]);
    const lane = 0.6 / chart.series.length;
    // Multiples of the golden ratio spread the dots evenly across their lane.
    const scatter = (series, i) => (series.error ? 0 : ((i * 0.618034) % 1 - 0.5) * 0.6 * lane);
    return {
      data: chart.series.map((series, s) => ({
        type: 'scatter',
        mode: 'markers',
        name: text(series.name),
        x: series.y,
        y: labels(series).map((label, i) => rows.indexOf(label) - 0.3 + (s + 0.5) * lane + scatter(series, i)),
        marker: { color: series.color, size: series.error ? 9 : 5, opacity: series.error ? 1 : 0.6 },
        error_x: series.error ? { array: series.error, arrayminus: series.errorBelow, color: series.color, thickness: 1.5, width: 3 } : {},
        hovertemplate: '%{x}<extra></extra>',
      })),
      layout: {
        hovermode: 'closest',
        dragmode: false,
        xaxis: values({ format: chart.format, yTitle: chart.xTitle }, { rangemode: 'tozero' }),
        yaxis: axis('', {
          tickvals: [...rows.keys()], ticktext: rows.map(row => `${width < 420 ? row.replace('-', '-<br>') : row} `),
          range: [rows.length - 0.5, -0.5], showgrid: false, zeroline: false, fixedrange: true,
        }),
      },
    };
  }

  // A scale that crosses 0 is white there.
  function heatScale(chart) {
    const [low, high] = chart.range;
    const reach = Math.max(-low, high);
    let colors = low < 0 ? ['#e08560', '#f7f7f7', '#5a9fd4'] : ['#f1f7fc', '#5a9fd4'];
    if (chart.kind === 'RiskHeat') {
      colors = ['#fdf3ec', '#e08560'];
    }
    const colorscale = colors.map((color, i) => [i / (colors.length - 1), color]);
    return low < 0 ? { colorscale, cmin: -reach, cmax: reach } : { colorscale, cmin: low, cmax: high };
  }

  function heatFormat(chart) {
    const reach = Math.max(-chart.range[0], chart.range[1]);
    const percent = chart.format.includes('%');
    const percentDigits = reach < 10 ? 1 : 0;
    const digits = percent ? percentDigits : 2;
    return new Intl.NumberFormat('en-US', {
      style: percent ? 'percent' : 'decimal', minimumFractionDigits: digits, maximumFractionDigits: digits,
    });
  }

  // The basic bundle of plotly.js, a quarter of the whole, has no heat maps. So each square is a bar of height 1.
  // The rows all have the first one's labels.
  function heat(chart) {
    const columnNames = labels(chart.series[0]);
    const rowNames = chart.series.map(series => text(series.name));
    const squares = chart.series.flatMap((series, row) => series.y.map((value, column) => ({ row, column, value })));
    const filled = squares.filter(square => square.value !== null);
    const empty = squares.filter(square => square.value === null);
    const format = heatFormat(chart);
    const side = (title, names, range) => axis(title, {
      type: 'linear', tickvals: [...names.keys()], ticktext: names, range,
      showgrid: false, zeroline: false, fixedrange: true,
    });
    return {
      data: [{
        type: 'bar',
        x: filled.map(square => square.column),
        base: filled.map(square => square.row - 0.5),
        y: filled.map(() => 1),
        width: 1,
        marker: { color: filled.map(square => square.value), ...heatScale(chart), line: { color: '#fff', width: 2 } },
        text: filled.map(square => format.format(square.value)),
        textposition: 'inside',
        insidetextanchor: 'middle',
        textangle: 0,
        textfont: { color: ink },
        customdata: filled.map(square => `${rowNames[square.row]}/${columnNames[square.column]}`),
        hovertemplate: '%{customdata}: %{text}<extra></extra>',
      }],
      layout: {
        barmode: 'overlay',
        hovermode: 'closest',
        dragmode: false,
        xaxis: side(chart.xTitle, columnNames, [-0.5, columnNames.length - 0.5]),
        yaxis: side(chart.yTitle, rowNames, [rowNames.length - 0.5, -0.5]),
        annotations: empty.map(square => ({ x: square.column, y: square.row, text: '–', showarrow: false })),
      },
    };
  }

  const kinds = {
    Lines: lines, Wealth: wealth, Spread: spread, Basket: basket, Bars: bars, Ranking: ranking, Dots: dots,
    Heat: heat, RiskHeat: heat,
  };

  // The legend is our own because plotly.js lays its own out in columns, which take half of a phone's chart.
  const legend = (chart, element) => chart.series.flatMap((series, i) => {
    if (series.style !== 'Plain' || !['Lines', 'Wealth', 'Basket', 'Bars', 'Dots'].includes(chart.kind)) {
      return [];
    }
    const button = Object.assign(document.createElement('button'), { textContent: series.name, title: 'Show or hide', ariaPressed: 'true' });
    button.style.setProperty('--key', series.color);
    button.addEventListener('click', () => {
      const visible = button.ariaPressed === 'false';
      button.ariaPressed = `${visible}`;
      Plotly.restyle(element, { visible }, chart.series[i + 1]?.style === 'Cross' ? [i, i + 1] : [i]);
    });
    return [button];
  });

  function draw(element) {
    const chart = charts[element.dataset.chart];
    element.previousElementSibling.replaceChildren(...legend(chart, element));
    const { data, layout } = kinds[chart.kind](chart, element.clientWidth);
    const touch = matchMedia('(pointer: coarse)').matches;
    const common = {
      font: { family: style.fontFamily, size: 12, color: muted },
      margin: { l: 8, r: 8, t: 8, b: 8 },
      showlegend: false,
      hoverlabel: { namelength: -1, bgcolor: '#fff', bordercolor: rule, font: { color: ink } },
      dragmode: touch ? false : 'zoom', // A finger on a chart should scroll the page.
    };
    return Plotly.newPlot(element, data, { ...common, ...layout }, { displayModeBar: false, responsive: true, typesetMath: false });
  }

  const shown = element => !element.closest('[hidden]');
  let work = Promise.resolve();

  // One chart at a time, from the top, so that the page answers meanwhile.
  function drawShown() {
    delete document.documentElement.dataset.drawn;
    const mine = work = work.then(async () => {
      for (const element of document.querySelectorAll('.chart')) {
        if (shown(element) && element.dataset.width !== `${element.clientWidth}`) {
          element.dataset.width = element.clientWidth;
          await draw(element).catch(console.error);
          await new Promise(resume => setTimeout(resume));
        }
      }
      if (mine === work) {
        document.documentElement.dataset.drawn = '';
      }
    });
  }

  // A menu nested in a view has a twin in each of the other views. They keep in step, so only one thing changes at a time.
  function choose({ target }) {
    for (const menu of target.closest('article').querySelectorAll('select')) {
      if (menu.name === target.name) {
        menu.selectedIndex = target.selectedIndex;
        menu.closest('.choice').querySelectorAll(':scope > .view').forEach((view, i) => { view.hidden = i !== menu.selectedIndex; });
      }
    }
    drawShown();
  }

  document.addEventListener('change', choose);
  drawShown();
})();
