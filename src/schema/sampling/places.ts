// Places whose city, state, postal code and country belong together.

export interface KnownPlace {
  readonly city: string;
  /** The state's code, then its name. */
  readonly state: readonly string[];
  readonly postalCode: string;
  /** The country's codes, then its name. */
  readonly country: readonly string[];
}

/**
 * A city for each US state, in ZIP code order. Each row starts with the first three digits of the state's
 * lowest code.
 */
const STATES =
  `010 MA,Massachusetts,Boston,02110; 028 RI,Rhode Island,Providence,02903; 030 NH,New Hampshire,Concord,03301;
  039 ME,Maine,Augusta,04330; 050 VT,Vermont,Burlington,05401; 060 CT,Connecticut,Hartford,06103; 070 NJ,New Jersey,Newark,07102;
  100 NY,New York,New York,10001; 150 PA,Pennsylvania,Philadelphia,19103; 197 DE,Delaware,Dover,19901;
  200 DC,District of Columbia,Washington,20001; 206 MD,Maryland,Baltimore,21201; 220 VA,Virginia,Richmond,23219;
  247 WV,West Virginia,Charleston,25301; 270 NC,North Carolina,Raleigh,27601; 290 SC,South Carolina,Columbia,29201;
  300 GA,Georgia,Atlanta,30303; 320 FL,Florida,Miami,33131; 350 AL,Alabama,Birmingham,35203; 370 TN,Tennessee,Nashville,37203;
  386 MS,Mississippi,Jackson,39201; 400 KY,Kentucky,Louisville,40202; 430 OH,Ohio,Columbus,43215; 460 IN,Indiana,Indianapolis,46204;
  480 MI,Michigan,Detroit,48226; 500 IA,Iowa,Des Moines,50309; 530 WI,Wisconsin,Madison,53703; 550 MN,Minnesota,Minneapolis,55401;
  570 SD,South Dakota,Sioux Falls,57104; 580 ND,North Dakota,Fargo,58102; 590 MT,Montana,Helena,59601; 600 IL,Illinois,Chicago,60601;
  630 MO,Missouri,St. Louis,63101; 660 KS,Kansas,Wichita,67202; 680 NE,Nebraska,Omaha,68102; 700 LA,Louisiana,New Orleans,70112;
  716 AR,Arkansas,Little Rock,72201; 730 OK,Oklahoma,Tulsa,74103; 750 TX,Texas,Austin,78701; 800 CO,Colorado,Denver,80202;
  820 WY,Wyoming,Cheyenne,82001; 832 ID,Idaho,Boise,83702; 840 UT,Utah,Salt Lake City,84101; 850 AZ,Arizona,Phoenix,85004;
  870 NM,New Mexico,Santa Fe,87501; 889 NV,Nevada,Reno,89501; 900 CA,California,San Francisco,94105; 967 HI,Hawaii,Honolulu,96813;
  970 OR,Oregon,Portland,97205; 980 WA,Washington,Seattle,98101; 995 AK,Alaska,Anchorage,99501`
    .split(/;\s+/)
    .map((row) => {
      const [code = "", name = "", city = "", postalCode = ""] = row.slice(4).split(",");
      return {
        lowest: row.slice(0, 3),
        city,
        state: [code, name],
        postalCode,
        country: ["US", "USA", "United States"],
      };
    });

const ABROAD: readonly KnownPlace[] = [
  {
    city: "Leeds",
    state: ["ENG", "England"],
    postalCode: "LS1 4AP",
    country: ["GB", "GBR", "UK", "United Kingdom"],
  },
  { city: "Toronto", state: ["ON", "Ontario"], postalCode: "M5H 2N2", country: ["CA", "CAN", "Canada"] },
  {
    city: "Sydney",
    state: ["NSW", "New South Wales"],
    postalCode: "2000",
    country: ["AU", "AUS", "Australia"],
  },
  { city: "Berlin", state: ["BE", "Berlin"], postalCode: "10115", country: ["DE", "DEU", "Germany"] },
  { city: "Paris", state: ["IDF", "Île-de-France"], postalCode: "75001", country: ["FR", "FRA", "France"] },
  {
    city: "Amsterdam",
    state: ["NH", "Noord-Holland"],
    postalCode: "1012 JS",
    country: ["NL", "NLD", "Netherlands"],
  },
  { city: "Madrid", state: ["MD", "Madrid"], postalCode: "28013", country: ["ES", "ESP", "Spain"] },
  { city: "Mumbai", state: ["MH", "Maharashtra"], postalCode: "400001", country: ["IN", "IND", "India"] },
];

export const KNOWN_PLACES: readonly KnownPlace[] = [...STATES, ...ABROAD];

/** The places that examples show when nothing asks for another. */
export const USUAL_PLACES = ["OR", "MA", "TX", "CO"].flatMap((code) =>
  STATES.filter(({ state }) => state[0] === code),
);

export function placeOfZipCode(code: string): KnownPlace | undefined {
  return /^\d{5}(-\d{4})?$/.test(code) ? STATES.findLast(({ lowest }) => lowest <= code) : undefined;
}
