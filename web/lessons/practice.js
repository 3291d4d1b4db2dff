export const create=()=>({draw(){return ""}})
