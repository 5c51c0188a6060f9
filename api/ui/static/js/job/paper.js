// Fitting a roster on one landscape page: the largest type at which it fits, in one column or two.

const PIXELS_PER_MM = 96 / 25.4;
// A4 is the shorter of A4 and Letter, less the margins in paper.css and a little for rounding.
const PAGE_HEIGHT = 188 * PIXELS_PER_MM;
const LAYOUTS = [
  ...[11, 10, 9.5, 9, 8.5, 8, 7.5, 7, 6.5].map((points) => ({ points, columns: 1 })),
  ...[7.5, 7, 6.5, 6, 5.5].map((points) => ({ points, columns: 2 })),
];
// Smaller type could not be read, so a ward that still does not fit takes more pages.
const SEVERAL_PAGES = { points: 8, columns: 1 };

export function fitToPaperWhenPrinted(sheet) {
  const apply = ({ points, columns }) => {
    sheet.style.setProperty("--type", `${points}pt`);
    sheet.dataset.columns = columns;
  };
  const fits = (layout) => {
    apply(layout);
    return sheet.offsetHeight <= PAGE_HEIGHT;
  };
  addEventListener("beforeprint", () => {
    // The page is not yet laid out for print, so the print styles are borrowed to measure it.
    const { media } = document.getElementById("paper").sheet;
    const scrolled = scrollY;
    media.mediaText = "all";
    apply(LAYOUTS.find(fits) ?? SEVERAL_PAGES);
    media.mediaText = "print";
    scrollTo(scrollX, scrolled);
  });
}
